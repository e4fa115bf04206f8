package dev.varve.examples;

import dev.varve.Database;
import dev.varve.Filter;
import dev.varve.LoadMode;
import dev.varve.Query;
import dev.varve.RowCursor;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Locale;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;

/** Loads, cleans and rolls up one day. Each step can be repeated, so a job that failed is simply run again. */
public final class NightlyJob {
    private NightlyJob() {}

    public static void main(String[] arguments) throws IOException {
        LocalDate date = LocalDate.parse(arguments[0]);
        Instant start = date.atStartOfDay(ZoneOffset.UTC).toInstant();
        Instant end = start.plus(Duration.ofDays(1));
        Query readings = Query.from("reading").between(start, end);

        try (Database db = Database.open(Path.of("assembly.yaml"));
                BufferAllocator allocator = new RootAllocator()) {
            // With an id, a second load of the same day does nothing.
            try (ArrowReader source = new Probes(start, db.schema("reading"), allocator)) {
                db.load("reading", source, LoadMode.MERGE, "probes-" + date);
            }

            db.delete(readings.where(Filter.equal("celsius", Probes.FAILED)));

            // A query's result is a source like any other, and overwriting replaces only the dates that it has.
            Query byHour = readings.bucket(Duration.ofHours(1))
                    .groupBy("sensor")
                    .aggregate("mean", "avg", "celsius")
                    .aggregate("peak", "max", "celsius");
            try (ArrowReader hours = db.query(byHour)) {
                db.load("hourly", hours, LoadMode.OVERWRITE);
            }

            report(db, Query.from("hourly").between(start, end));
        }
    }

    private static void report(Database db, Query hours) {
        Query bySensor = hours.groupBy("sensor")
                .aggregate("hours", "count")
                .aggregate("peak", "max", "peak")
                .sortBy("sensor");
        try (RowCursor rows = db.cursor(bySensor)) {
            while (rows.next()) {
                System.out.printf(
                        Locale.ROOT,
                        "%s: %d hours, peak %.1f%n",
                        rows.text("sensor"),
                        rows.longValue("hours"),
                        rows.doubleValue("peak"));
            }
        }
    }
}
