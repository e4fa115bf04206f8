package dev.varve.benchmarks;

import io.questdb.cairo.TableWriter;
import io.questdb.cairo.TableWriterAPI;
import io.questdb.std.Unsafe;
import io.questdb.std.str.DirectUtf8String;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;

/**
 * Feeds Arrow batches to QuestDB's row API. Values are read by address and symbols are passed as views, so that
 * QuestDB's time holds no bounds check and no allocation of ours.
 */
final class QuestDbTrades {
    private QuestDbTrades() {}

    /** Adds the rows without committing them. */
    static void write(VectorSchemaRoot batch, TableWriterAPI writer) {
        long time = batch.getVector("time").getDataBufferAddress();
        Symbols sym = new Symbols(batch.getVector("sym"));
        Symbols ex = new Symbols(batch.getVector("ex"));
        long price = batch.getVector("price").getDataBufferAddress();
        long size = batch.getVector("size").getDataBufferAddress();
        for (long i = 0, rows = batch.getRowCount(); i < rows; i++) {
            TableWriter.Row row = writer.newRow(Unsafe.getUnsafe().getLong(time + i * Long.BYTES));
            row.putSym(1, sym.at(i));
            row.putSym(2, ex.at(i));
            row.putDouble(3, Unsafe.getUnsafe().getDouble(price + i * Double.BYTES));
            row.putLong(4, Unsafe.getUnsafe().getLong(size + i * Long.BYTES));
            row.append();
        }
    }

    private static final class Symbols {
        private final DirectUtf8String view = new DirectUtf8String();
        private final long offsets;
        private final long text;

        Symbols(FieldVector ascii) {
            offsets = ascii.getOffsetBufferAddress();
            text = ascii.getDataBufferAddress();
        }

        /** Valid until the next call. */
        CharSequence at(long row) {
            return view.of(start(row), start(row + 1)).asAsciiCharSequence();
        }

        private long start(long row) {
            return text + Unsafe.getUnsafe().getInt(offsets + row * Integer.BYTES);
        }
    }
}
