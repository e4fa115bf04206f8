package dev.varve.benchmarks.workload;

import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Draws the rows of one day in order of arrival. The same seed and count give the same rows on any machine. */
interface Feed {
    /** The first is {@code time}, and the second {@code sym}. No two rows agree in both. */
    List<Column> columns();

    Terms terms();

    List<Object> row();

    static long nanosAt(String timeOfDay) {
        return TimeUnit.SECONDS.toNanos(
                Instant.parse("2026-01-05T" + timeOfDay + ":00Z").getEpochSecond());
    }
}
