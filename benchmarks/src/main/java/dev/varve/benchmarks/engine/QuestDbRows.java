package dev.varve.benchmarks.engine;

import dev.varve.benchmarks.workload.Column;
import io.questdb.cairo.TableWriter;
import io.questdb.cairo.TableWriterAPI;
import io.questdb.std.Unsafe;
import io.questdb.std.str.DirectUtf8String;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;

/**
 * Feeds Arrow batches to QuestDB's row API. Values are read by address and symbols are passed as views, so that
 * QuestDB's time holds no bounds check and no allocation of ours.
 */
final class QuestDbRows {
    private QuestDbRows() {}

    /** Adds the rows without committing them. */
    static void write(VectorSchemaRoot batch, List<Column> columns, TableWriterAPI writer) {
        long[] values = batch.getFieldVectors().stream()
                .mapToLong(FieldVector::getDataBufferAddress)
                .toArray();
        int[] symbols = ofKind(columns, Column.Kind.SYMBOL);
        int[] floats = ofKind(columns, Column.Kind.FLOAT);
        int[] longs = ofKind(columns, Column.Kind.LONG);
        long[] offsets = new long[values.length];
        for (int column : symbols) {
            offsets[column] = batch.getVector(column).getOffsetBufferAddress();
        }
        DirectUtf8String view = new DirectUtf8String();
        for (long i = 0, rows = batch.getRowCount(); i < rows; i++) {
            TableWriter.Row row = writer.newRow(Unsafe.getUnsafe().getLong(values[0] + i * Long.BYTES));
            for (int column : symbols) {
                long bounds = Unsafe.getUnsafe().getLong(offsets[column] + i * Integer.BYTES);
                row.putSym(
                        column,
                        view.of(values[column] + (int) bounds, values[column] + (bounds >>> Integer.SIZE))
                                .asAsciiCharSequence());
            }
            for (int column : floats) {
                row.putDouble(column, Unsafe.getUnsafe().getDouble(values[column] + i * Double.BYTES));
            }
            for (int column : longs) {
                row.putLong(column, Unsafe.getUnsafe().getLong(values[column] + i * Long.BYTES));
            }
            row.append();
        }
    }

    private static int[] ofKind(List<Column> columns, Column.Kind kind) {
        return IntStream.range(0, columns.size())
                .filter(c -> columns.get(c).kind() == kind)
                .toArray();
    }
}
