import { barChart, count, html, instant, lineChart, size, span, sparkline, tierMap } from "./charts.js";

const REFRESH_MILLIS = 1000;
const RATE_SAMPLES = 60;
const MOST_ROWS = 5000;
const MOST_SERIES = 8;
const MOST_BARS = 40;
const NUMBERS = ["byte", "short", "int", "long", "real", "float"];
const KINDS = { eoi: "End of interval", eod: "End of day" };

const byId = (id) => document.getElementById(id);
const say = (id, text) => { byId(id).textContent = text; };
const fields = byId("query").elements;
const rates = [];
let tables = [];
let lastSample = null;

async function call(path, body) {
  const token = sessionStorage.getItem("token");
  const response = await fetch(path, {
    method: body ? "POST" : "GET",
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    body: body && JSON.stringify(body),
  });
  byId("login").hidden = response.status !== 401 && !(token && response.status === 403);
  // A long has more digits than a number of JavaScript's, so the largest stay as text.
  const answer = JSON.parse(await response.text(), (key, value, context) =>
    Number.isInteger(value) && !Number.isSafeInteger(value) && context ? context.source : value);
  if (!response.ok) throw new Error(answer.header.ai);
  return answer;
}

async function refresh() {
  try {
    showEvents(await call("events?limit=300"));
    showStatus(await call("status?dates"));
    if (!tables.length) await loadTables();
  } catch (failure) {
    showState("unavailable", "bad", failure instanceof TypeError ? "The daemon does not answer." : failure.message);
  }
  setTimeout(refresh, REFRESH_MILLIS);
}

function showState(state, mood, trouble) {
  say("state", state);
  byId("state").className = `pill ${mood}`;
  say("trouble", trouble);
  byId("trouble").hidden = !trouble;
}

function showStatus(status) {
  const total = (key) => status.tiers.reduce((sum, tier) => sum + tier[key], 0);
  const ingest = status.ingest;
  document.title = `${status.name} · Varve`;
  say("name", status.name);
  const source = ingest ?? status.replica ?? { state: "read-only", cause: "" };
  showState(source.state, ["connecting", "stopped"].includes(source.state) ? "bad" : "good", source.cause);
  say("rows", count(total("rows")));
  say("bytes", size(total("bytes")) + (ingest ? `, and ${size(ingest.journalBytes)} of journal` : ""));
  for (const [id, time] of [["eoi", status.nextEoi], ["eod", status.nextEod]]) {
    say(id, span(Math.max(1000, instant(time) - instant(status.now))));
    say(`${id}-at`, `${time.slice(0, 19).replace("T", " ")} UTC`);
  }
  if (ingest) showIngest(ingest);
  if (status.replica) {
    say("lag", status.replica.lag === null ? "–" : count(status.replica.lag));
    say("bus", `replica of ${status.replica.primary}`);
  }
  tierMap(byId("map"), status.tiers, status.dates, (words) => say("pointed", words));
  showExpiring(status.dates.filter((cell) => cell.deletedFrom));
}

function showIngest(ingest) {
  const sample = { rows: ingest.rows, time: performance.now() };
  if (lastSample && sample.rows >= lastSample.rows) {
    rates.push(((sample.rows - lastSample.rows) * 1000) / (sample.time - lastSample.time));
    rates.splice(0, rates.length - RATE_SAMPLES);
    say("rate", count(rates.at(-1)));
    sparkline(byId("pace"), rates, Math.max(2, rates.length));
  }
  lastSample = sample;
  say("lag", ingest.lag === null ? "–" : count(ingest.lag));
  say("bus", `bus: ${ingest.bus} · dead letters: ${count(ingest.deadLetters)}`);
}

function showExpiring(cells) {
  const dates = [...new Set(cells.map((cell) => cell.date))];
  const soonest = cells.map((cell) => cell.deletedFrom).sort()[0];
  const which = dates.length === 1 ? `${dates[0]} has` : `${dates.length} dates, ${dates[0]} to ${dates.at(-1)}, have`;
  byId("expiring").className = dates.length ? "note bad" : "note";
  say("expiring", dates.length
    ? `${which} expired. Deleting starts on ${soonest.slice(0, 10)}, unless the last tier's retain is raised.`
    : "No date is due to expire.");
}

function showEvents(events) {
  const latest = [...new Map(events.map((event) => [event.id, event])).values()].reverse().slice(0, 30);
  byId("events").replaceChildren(...latest.map((event) => {
    const running = event.stage === "started" || event.stage === "progress";
    const title = KINDS[event.event] ?? event.event[0].toUpperCase() + event.event.slice(1);
    const details = [
      event.time.slice(0, 19).replace("T", " "),
      event.leftMs === undefined ? span(event.elapsedMs) : `${span(event.leftMs)} left`,
      event.warnings === 1 ? "1 warning" : event.warnings ? `${event.warnings} warnings` : "",
    ];
    return html("li", {},
      html("strong", {}, event.table ? `${title} of ${event.table}` : title),
      html("span", { class: running ? "" : event.stage === "failed" ? "bad" : "good" }, running ? `${event.percent}%` : event.stage),
      running ? html("progress", { max: 100, value: event.percent }) : "",
      html("p", { class: "note" }, details.filter(Boolean).join(" · ")),
      event.cause ? html("p", { class: "note bad" }, event.cause) : "");
  }));
}

const chosenTable = () => tables.find((table) => table.table === fields.table.value);

function offer(select, names) {
  select.replaceChildren(...names.map((name) => html("option", { value: name }, name || "–")));
}

async function loadTables() {
  tables = (await call("meta")).payload.schema;
  offer(fields.table, tables.map((table) => table.table));
  offerColumns();
}

function offerColumns() {
  const columns = chosenTable().columns;
  const names = columns.map((column) => column.column);
  offer(fields.column, ["", ...names]);
  offer(fields.group, ["", ...names]);
  offer(fields.measure, names);
  fields.measure.value = columns.find((column) => NUMBERS.includes(column.typ))?.column ?? names[0];
}

function request() {
  const form = Object.fromEntries(new FormData(byId("query")));
  const limit = Math.max(-MOST_ROWS, Math.min(MOST_ROWS, Number.parseInt(form.limit, 10) || MOST_ROWS));
  const value = form.operator === "in" ? form.value.split(",").map((item) => item.trim()) : form.value;
  return {
    table: form.table,
    startTS: form.startTS,
    endTS: form.endTS,
    filter: form.column ? [[form.operator, form.column, value]] : [],
    agg: form.function ? [[`${form.function}_${form.measure}`, form.function, form.measure]] : [],
    groupBy: form.group ? [form.group] : [],
    bucket: form.bucket,
    limit,
  };
}

async function runQuery(event) {
  event.preventDefault();
  const asked = request();
  const started = performance.now();
  say("outcome", "running");
  byId("outcome").className = "";
  try {
    const rows = (await call("data", asked)).payload;
    say("outcome", `${count(rows.length)} ${rows.length === 1 ? "row" : "rows"} in ${span(performance.now() - started)}`);
    showRows(rows);
    showChart(rows, asked.agg[0]?.[0] ?? fields.measure.value, asked.groupBy[0]);
  } catch (failure) {
    say("outcome", failure.message);
    byId("outcome").className = "bad";
    showRows([]);
    byId("chart").replaceChildren();
  }
}

function showRows(rows) {
  const names = Object.keys(rows[0] ?? {});
  const align = (name) => (rows.some((row) => typeof row[name] === "number") ? "number" : "");
  const aligned = names.map(align);
  const cell = (value, column) => html("td", { class: `${aligned[column]} ${value === null ? "null" : ""}` },
    typeof value === "string" ? value : JSON.stringify(value));
  byId("result").replaceChildren(
    html("thead", {}, html("tr", {}, ...names.map((name, column) => html("th", { class: aligned[column] }, name)))),
    html("tbody", {}, ...rows.map((row) => html("tr", {}, ...names.map((name, column) => cell(row[name], column))))));
}

/** Lines over time where the result has times, and otherwise a bar for each group. */
function showChart(rows, measure, group) {
  const time = chosenTable().prtnCol;
  const drawn = rows.filter((row) => typeof row[measure] === "number");
  const timed = drawn.filter((row) => typeof row[time] === "string" && Number.isFinite(instant(row[time])));
  const label = (row) => (group ? String(row[group]) : measure);
  if (timed.length && (!group || fields.bucket.value)) {
    const series = new Map();
    timed.forEach((row) => (series.get(label(row)) ?? series.set(label(row), []).get(label(row))).push([instant(row[time]), row[measure]]));
    series.forEach((points) => points.sort((a, b) => a[0] - b[0]));
    lineChart(byId("chart"), [...series].slice(0, MOST_SERIES));
    noteLeftOut(series.size, MOST_SERIES);
  } else if (drawn.length) {
    barChart(byId("chart"), drawn.slice(0, MOST_BARS).map((row) => [label(row), row[measure]]));
    noteLeftOut(drawn.length, MOST_BARS);
  } else {
    byId("chart").replaceChildren();
  }
}

function noteLeftOut(all, most) {
  if (all > most) byId("chart").append(html("p", { class: "note" }, `The chart has the first ${most} of ${count(all)}.`));
}

byId("login").addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", byId("token").value.trim());
  byId("token").value = "";
});
fields.table.addEventListener("change", offerColumns);
byId("query").addEventListener("submit", runQuery);
refresh();
