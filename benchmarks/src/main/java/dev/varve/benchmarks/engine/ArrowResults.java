package dev.varve.benchmarks.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;

/** Reads results that come as Arrow batches, a column at a time. */
final class ArrowResults {
    private ArrowResults() {}

    /** Reads to the end, and closes the reader. */
    static Result read(ArrowReader reader) throws IOException {
        try (reader) {
            Result result = new Result();
            while (reader.loadNextBatch()) {
                VectorSchemaRoot batch = reader.getVectorSchemaRoot();
                Object[] columns = new Object[batch.getFieldVectors().size()];
                for (int column = 0; column < columns.length; column++) {
                    columns[column] = values(batch.getVector(column), batch.getRowCount());
                }
                result.add(batch.getRowCount(), columns);
            }
            return result;
        }
    }

    private static Object values(FieldVector vector, int rows) {
        if (vector.getNullCount() > 0) {
            throw new IllegalStateException("a null in the result's column " + vector.getName());
        }
        return switch (vector.getMinorType()) {
            case BIGINT, TIMESTAMPNANO, TIMESTAMPNANOTZ -> longs(vector, rows);
            case FLOAT8 -> doubles(vector, rows);
            case VARCHAR -> strings(vector, rows);
            default -> throw new IllegalStateException("an unexpected column in the result: " + vector.getField());
        };
    }

    private static long[] longs(FieldVector vector, int rows) {
        long[] values = new long[rows];
        view(vector.getDataBuffer(), rows * Long.BYTES).asLongBuffer().get(values);
        return values;
    }

    private static double[] doubles(FieldVector vector, int rows) {
        double[] values = new double[rows];
        view(vector.getDataBuffer(), rows * Double.BYTES).asDoubleBuffer().get(values);
        return values;
    }

    private static String[] strings(FieldVector vector, int rows) {
        int[] offsets = new int[rows + 1];
        view(vector.getOffsetBuffer(), offsets.length * Integer.BYTES)
                .asIntBuffer()
                .get(offsets);
        byte[] text = new byte[offsets[rows]];
        vector.getDataBuffer().getBytes(0, text);
        String[] values = new String[rows];
        for (int row = 0; row < rows; row++) {
            values[row] = new String(text, offsets[row], offsets[row + 1] - offsets[row], UTF_8);
        }
        return values;
    }

    private static ByteBuffer view(ArrowBuf buffer, int bytes) {
        return buffer.nioBuffer(0, bytes).order(ByteOrder.nativeOrder());
    }
}
