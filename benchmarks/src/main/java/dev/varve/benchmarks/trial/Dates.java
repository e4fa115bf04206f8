package dev.varve.benchmarks.trial;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.LoadMode;
import dev.varve.benchmarks.engine.Referee;
import dev.varve.benchmarks.workload.Day;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;

/** A database with one row, and so one segment, on each of many dates. */
public final class Dates {
    private static final LocalDate FIRST = LocalDate.of(1700, 1, 1);

    private Dates() {}

    /** Prints the nanoseconds that it takes to open. */
    public static void main(String[] args) {
        long start = System.nanoTime();
        try (Database database = open(Path.of(args[0]))) {
            System.out.println(System.nanoTime() - start);
            requireCount(database, Long.parseLong(args[1]));
        }
    }

    static Database open(Path folder) {
        return Database.open(Assembly.builder("dates", folder)
                .table(Day.TABLE, table -> table.column("time", "timestamp").partitionBy("time"))
                .build());
    }

    static void fill(Path folder, int dates) throws IOException {
        try (Database database = open(folder);
                BufferAllocator allocator = new RootAllocator();
                VectorSchemaRoot batch = rows(database, 0, dates, allocator);
                ArrowReader stream = Day.streamOf(List.of(batch), allocator)) {
            database.load(Day.TABLE, stream, LoadMode.MERGE);
        }
    }

    static void append(Database database, int date) {
        try (BufferAllocator allocator = new RootAllocator();
                VectorSchemaRoot batch = rows(database, date, 1, allocator)) {
            database.append(Day.TABLE, batch);
        }
    }

    static void requireCount(Database database, long dates) {
        Referee.requireEqual(
                "the number of dates", database.status().tables().get(0).dates(), dates);
    }

    private static VectorSchemaRoot rows(Database database, int first, int count, BufferAllocator allocator) {
        VectorSchemaRoot batch = VectorSchemaRoot.create(database.schema(Day.TABLE), allocator);
        for (int row = 0; row < count; row++) {
            ((TimeStampVector) batch.getVector(0))
                    .setSafe(row, TimeUnit.DAYS.toNanos(FIRST.toEpochDay() + first + row));
        }
        batch.setRowCount(count);
        return batch;
    }
}
