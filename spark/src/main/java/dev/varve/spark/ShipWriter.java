package dev.varve.spark;

import dev.varve.arrow.Conversions;
import dev.varve.arrow.Misfit;
import dev.varve.arrow.ValueRules;
import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.BadValue;
import dev.varve.formats.text.Visible;
import dev.varve.ingest.Validator;
import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.schema.Table;
import dev.varve.type.ColumnType;
import dev.varve.value.JavaValues;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.writedown.Shipment;
import dev.varve.writedown.Shipper;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HexFormat;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.WriterCommitMessage;

/** One attempt at a task: it checks Spark's rows as any other entrance would, and writes them as segments. */
final class ShipWriter implements DataWriter<InternalRow> {
    /** For rows that await a sort. Spark does not know of this memory. */
    private static final MemoryLimit LIMIT = new MemoryLimit(256 << 20);

    private static final int ROWS_BETWEEN_LOOKS = 16;

    /** Its segments. */
    record Written(byte[] items) implements WriterCommitMessage {
        List<Shipment.Item> decode() {
            Decoder in = new Decoder("a task's message", ByteBuffer.wrap(items));
            return in.list(() -> Shipment.Item.decode(in));
        }
    }

    private final Table table;
    private final Options.Nanos nanos;
    private final Shipper shipper;
    private final Validator validator = new Validator(Conversions.NONE, Clock.systemUTC());
    private final Arena lasting = new Arena();
    private final JavaValues values = new JavaValues(lasting);
    private Arena arena = new Arena();
    private VecBuilder[] builders;
    private long flushed;

    ShipWriter(Path shipment, Table table, String format, Options.Nanos nanos) {
        this.table = table;
        this.nanos = nanos;
        this.shipper = new Shipper(new LocalDisk(), shipment, table, format, LIMIT);
        this.builders = builders();
    }

    @Override
    public void write(InternalRow row) {
        int before = builders[0].rows();
        for (int c = 0; c < builders.length; c++) {
            Column column = table.columns().get(c);
            try {
                append(row, c, column.type(), builders[c]);
            } catch (Misfit misfit) {
                throw new BadValue(flushed + before, column.name(), String.valueOf(misfit.getMessage()));
            }
        }
        if (before + 1 == Vec.MAX_ROWS
                || (before % ROWS_BETWEEN_LOOKS == 0 && arena.bytes() > MemoryTable.FULL_BLOCK_BYTES)) {
            flush();
        }
    }

    @Override
    public WriterCommitMessage commit() {
        flush();
        List<Shipment.Item> items = shipper.finish();
        return new Written(Encoder.bytesOf(out -> out.list(items, item -> item.encode(out))));
    }

    @Override
    public void abort() {
        shipper.discard();
    }

    @Override
    public void close() {
        try (lasting;
                shipper) {
            arena.close();
        }
    }

    private void append(SpecializedGetters row, int at, ColumnType type, VecBuilder into) {
        if (row.isNullAt(at)) {
            into.appendNull();
            return;
        }
        switch (type) {
            case BOOLEAN -> into.appendWord(row.getBoolean(at) ? 1 : 0);
            case BYTE, SHORT -> ValueRules.appendInteger(row.getShort(at), type, into);
            case INT, MONTH, DATE -> ValueRules.appendInteger(row.getInt(at), type, into);
            case LONG, TIMESTAMP, DATETIME, TIMESPAN, MINUTE, SECOND, TIME ->
                ValueRules.appendInteger(
                        Types.countsMicros(type, nanos) ? Types.fromMicros(row.getLong(at), type) : row.getLong(at),
                        type,
                        into);
            case REAL -> into.appendNumber(row.getFloat(at));
            case FLOAT -> into.appendNumber(row.getDouble(at));
            case CHAR, SYMBOL, STRING ->
                values.appendBytes(row.getUTF8String(at).getBytes(), type, into);
            case BYTES, MIXED -> values.appendBytes(row.getBinary(at), type, into);
            case GUID -> values.appendBytes(guid(row.getUTF8String(at).toString()), type, into);
            default -> {
                ArrayData items = row.getArray(at);
                for (int item = 0; item < items.numElements(); item++) {
                    append(items, item, type.element(), into.elements());
                }
                into.endList();
            }
        }
    }

    private static byte[] guid(String text) {
        if (!text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")) {
            throw new Misfit(Visible.excerpt(text) + " is not a guid");
        }
        return HexFormat.of().parseHex(text.replace("-", ""));
    }

    private void flush() {
        int rows = builders[0].rows();
        if (rows > 0) {
            try {
                shipper.add(validator.complete(table, List.<Vec[]>of(VecBuilder.buildAll(List.of(builders))), arena));
            } catch (BadValue bad) {
                throw bad.after(flushed);
            }
            flushed += rows;
            arena.close();
            arena = new Arena();
            builders = builders();
        }
    }

    private VecBuilder[] builders() {
        return table.columns().stream()
                .map(column -> VecBuilder.of(column.type(), arena))
                .toArray(VecBuilder[]::new);
    }
}
