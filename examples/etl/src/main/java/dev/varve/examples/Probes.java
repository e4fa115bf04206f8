package dev.varve.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;

/** A day of made-up readings, a second apart and an hour to a batch. A real job would read a database or a service here. */
final class Probes extends ArrowReader {
    /** What a probe sends when it has no reading. The pump's does so from 18:00. */
    static final double FAILED = -999;

    private static final List<String> SENSORS = List.of("boiler", "inlet", "pump");
    private static final int SECONDS = 3600;

    private final Instant start;
    private final Schema schema;
    private int hour;

    Probes(Instant start, Schema schema, BufferAllocator allocator) {
        super(allocator);
        this.start = start;
        this.schema = schema;
    }

    @Override
    public boolean loadNextBatch() throws IOException {
        if (hour == 24) {
            return false;
        }
        VectorSchemaRoot batch = getVectorSchemaRoot();
        batch.allocateNew();
        int rows = SECONDS * SENSORS.size();
        for (int row = 0; row < rows; row++) {
            int sensor = row % SENSORS.size();
            Instant time = start.plusSeconds((long) hour * SECONDS + row / SENSORS.size());
            double celsius = SENSORS.get(sensor).equals("pump") && hour >= 18 ? FAILED : 80 - 20 * sensor + hour / 2.0;
            ((TimeStampVector) batch.getVector("time"))
                    .setSafe(row, Duration.between(Instant.EPOCH, time).toNanos());
            ((VarCharVector) batch.getVector("sensor"))
                    .setSafe(row, SENSORS.get(sensor).getBytes(UTF_8));
            ((Float8Vector) batch.getVector("celsius")).setSafe(row, celsius);
        }
        batch.setRowCount(rows);
        hour++;
        return true;
    }

    @Override
    public long bytesRead() {
        return 0;
    }

    @Override
    protected Schema readSchema() {
        return schema;
    }

    @Override
    protected void closeReadSource() {}
}
