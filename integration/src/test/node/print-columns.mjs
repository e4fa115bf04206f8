// print-columns.mjs FOLDER FILE...
// For each column file, writes FOLDER/<its q type>.txt: the number of record batches, and then a line for each value.
// Times are in nanoseconds, by the unit that the file declares, and floats are in quarters.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { RecordBatchFileReader, TimeUnit, Type } from "apache-arrow";

const NANOS = {
  [TimeUnit.SECOND]: 1_000_000_000n,
  [TimeUnit.MILLISECOND]: 1_000_000n,
  [TimeUnit.MICROSECOND]: 1_000n,
  [TimeUnit.NANOSECOND]: 1n,
};

// The vector has one chunk.
function text(vector, row) {
  if (!vector.isValid(row)) {
    return "null";
  }
  switch (vector.type.typeId) {
    case Type.Timestamp: // get() would round to a double of milliseconds.
    case Type.Duration:
      return String(vector.data[0].values[row] * NANOS[vector.type.unit]);
    case Type.Date:
      return String(BigInt(vector.get(row)) * NANOS[TimeUnit.MILLISECOND]);
    case Type.Float:
      return String(vector.get(row) * 4);
    case Type.Binary:
    case Type.FixedSizeBinary:
      return Buffer.from(vector.get(row)).toString("hex");
    case Type.List: {
      const list = vector.get(row);
      return `[${Array.from({ length: list.length }, (_, item) => text(list, item)).join()}]`;
    }
    default:
      return String(vector.get(row));
  }
}

const [folder, ...files] = process.argv.slice(2);
for (const file of files) {
  const reader = RecordBatchFileReader.from(readFileSync(file)).open();
  if (!reader.isFile() || reader.schema.fields.length !== 1) {
    throw new Error(`${file} is not an Arrow IPC file of one field`);
  }
  const lines = [reader.numRecordBatches];
  for (let index = 0; index < reader.numRecordBatches; index++) {
    const vector = reader.readRecordBatch(index).getChildAt(0);
    for (let row = 0; row < vector.length; row++) {
      lines.push(text(vector, row));
    }
  }
  const type = reader.schema.fields[0].metadata.get("varve.type");
  writeFileSync(join(folder, `${type}.txt`), lines.join("\n") + "\n");
}
