package dev.varve.benchmarks.trial;

import dev.varve.Database;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Workload;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.concurrent.TimeUnit;
import org.apache.arrow.vector.VectorSchemaRoot;

/** A day of any length in little memory: some trades over and over, with times that go on rising. */
final class Laps implements AutoCloseable {
    private static final int LAP_ROWS = 16 * Day.BATCH_ROWS;

    private final long rows;
    private final Day lap;

    Laps(long rows) {
        this.rows = rows;
        this.lap = Workload.TRADES.day((int) Math.min(rows, LAP_ROWS));
    }

    long rows() {
        return rows;
    }

    /** Returns the sum of the sizes. */
    long appendTo(Database database) {
        long start = lap.terms().start();
        long gap = TimeUnit.HOURS.toNanos(6) / rows;
        long sizes = 0;
        for (long done = 0; done < rows; ) {
            VectorSchemaRoot batch = lap.batches()
                    .get((int) (done / Day.BATCH_ROWS % lap.batches().size()));
            int count = (int) Math.min(batch.getRowCount(), rows - done);
            LongBuffer time = longs(batch, "time");
            LongBuffer size = longs(batch, "size");
            for (int row = 0; row < count; row++) {
                time.put(row, start + gap * done++);
                sizes += size.get(row);
            }
            batch.setRowCount(count);
            database.append(Day.TABLE, batch);
        }
        return sizes;
    }

    @Override
    public void close() {
        lap.close();
    }

    private static LongBuffer longs(VectorSchemaRoot batch, String column) {
        return batch.getVector(column)
                .getDataBuffer()
                .nioBuffer(0, batch.getRowCount() * Long.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asLongBuffer();
    }
}
