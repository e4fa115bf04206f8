// Publishes a row of every type with node-q, queries it, and prints the name of each column that came back the same.
const { isDeepStrictEqual, inspect, promisify } = require("node:util");
const Long = require("long");
const q = require("node-q");

const onTheFirstDay = (time) => new Date(`2000-01-01T${time}Z`);
const values = {
  boolean: true,
  byte: 7,
  char: "x",
  date: new Date("2026-03-02"),
  datetime: new Date("2026-03-02T12:00:00Z"),
  float: 0.1,
  guid: "123e4567-e89b-12d3-a456-426614174000",
  int: -70000,
  long: -5000000000,
  minute: onTheFirstDay("12:00"),
  month: new Date("2026-03-01"),
  real: 1.5,
  second: onTheFirstDay("06:00:00"),
  short: -7,
  symbol: "grün",
  time: onTheFirstDay("03:00:00"),
  timespan: onTheFirstDay("18:00:00"),
  timestamp: new Date("2026-03-02T10:00:00.250Z"),
};

async function main() {
  const connection = await promisify(q.connect)({ host: "127.0.0.1", port: Number(process.argv[2]) });
  const call = promisify(connection.k.bind(connection));
  const row = {};
  const expected = {};
  for (const [type, value] of Object.entries(values)) {
    const given = type === "long" ? Long.fromNumber(value) : value;
    const list = type === "char" ? "string" : `${type}s`;
    row[type] = q[`${type}s`]([given]);
    row[list] = q.mixedlist([q[`${type}s`]([given, given])]);
    expected[type] = value;
    expected[list] = type === "char" ? value + value : [value, value];
  }
  await call(".u.upd", q.symbol("every"), row);
  const [header, rows] = await call(".kxi.getData", { table: q.symbol("every") }, q.symbol(""), {});
  for (const name of Object.keys(expected)) {
    console.log(isDeepStrictEqual(rows[0]?.[name], expected[name]) ? name : `${name} ${inspect(rows[0]?.[name])} ${header.ai}`);
  }
  connection.close();
}

main();
