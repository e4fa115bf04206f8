package dev.varve.jmh;

import dev.varve.Database;
import java.io.IOException;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** {@link Database#append} of one batch: validation, the journal and the stream tier, with no writedown. */
public class AppendBenchmark extends Subject {
    private static final int ENTRY_OVERHEAD_BYTES = 512;

    @Param({"100", "65536"})
    public int batchRows;

    @Param({"fsync", "os"})
    public String sync;

    private VectorSchemaRoot batch;
    private long batchBytes;
    private Scratch scratch;
    private Database database;
    private long written;

    @Setup
    public void prepare() throws IOException {
        batch = own(new Ticks(batchRows).batch(0, batchRows, own(new RootAllocator())));
        batchBytes = ENTRY_OVERHEAD_BYTES
                + batch.getFieldVectors().stream()
                        .mapToLong(FieldVector::getBufferSize)
                        .sum();
        open();
        own(this::discard);
    }

    /** Untimed. It bounds the journal, and comes before the stream tier is full enough to end an interval. */
    @Setup(Level.Invocation)
    public void startAgainIfFull() throws IOException {
        if (written >= Scratch.MOST_BYTES) {
            discard();
            open();
        }
        written += batchBytes;
    }

    @Benchmark
    public void append() {
        database.append(Ticks.TABLE, batch);
    }

    private void open() throws IOException {
        scratch = Scratch.create();
        database = Database.open(Ticks.assembly(scratch.folder())
                .journalSync(sync)
                .streamBudget(8 * Scratch.MOST_BYTES)
                .build());
        written = 0;
    }

    private void discard() {
        database.close();
        scratch.close();
    }
}
