package dev.varve.benchmarks.trial;

import dev.varve.Database;
import dev.varve.benchmarks.engine.Referee;
import dev.varve.benchmarks.engine.Store;
import dev.varve.benchmarks.engine.VarveStore;
import dev.varve.benchmarks.report.Table;
import dev.varve.benchmarks.report.Unit;
import dev.varve.benchmarks.workload.Day;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.apache.arrow.vector.VectorSchemaRoot;

/** How long one append takes, for publishers that each send the next as soon as the last is acknowledged. */
record LatencyTrial(Plan plan, Day day) {
    private static final String LIVE = "live";
    private static final int MOST_BATCHES = 1024;

    Table run() throws Exception {
        Table table = new Table("append latency", List.of("p50", "p99", "p99.9"));
        for (int size : new int[] {1, 100, Day.BATCH_ROWS}) {
            List<VectorSchemaRoot> batches = day.batchesOf(size, MOST_BATCHES).stream()
                    .filter(batch -> batch.getRowCount() == size)
                    .toList();
            for (int publishers : new int[] {1, 16}) {
                String title = String.format(Locale.ROOT, "%,d-row batches, %d at once, ", size, publishers);
                add(table, title + "idle", idle(batches, publishers));
                add(table, title + "during EOD", duringEndOfDay(batches, publishers));
            }
        }
        return table;
    }

    /** By nearest rank, so with fewer than a thousand appends the last is the slowest of all. */
    static double percentile(long[] sorted, int perThousand) {
        return (double) sorted[(int) ((sorted.length * (long) perThousand + 999) / 1000) - 1];
    }

    private static void add(Table table, String title, long[] nanos) {
        Arrays.sort(nanos);
        table.add(
                String.format(Locale.ROOT, "%s (%,d)", title, nanos.length),
                Unit.NANOSECONDS,
                null,
                percentile(nanos, 500),
                percentile(nanos, 990),
                percentile(nanos, 999));
    }

    private long[] idle(List<VectorSchemaRoot> batches, int publishers) throws Exception {
        try (Scratch scratch = plan.newFolder();
                Database database = open(scratch)) {
            long warmUps = publish(
                            database,
                            batches,
                            publishers,
                            () -> Thread.sleep(plan.warmUp().toMillis() / 4))
                    .length;
            long[] nanos = publish(
                    database,
                    batches,
                    publishers,
                    () -> Thread.sleep(plan.warmUp().toMillis() * 2));
            requireStored(database, (warmUps + nanos.length) * batches.get(0).getRowCount());
            return nanos;
        }
    }

    /** The day waits in the intraday tier of another table. Only appends that start while its end lasts are made. */
    private long[] duringEndOfDay(List<VectorSchemaRoot> batches, int publishers) throws Exception {
        LongStream.Builder all = LongStream.builder();
        for (int run = 0; run < plan.runs(); run++) {
            try (Scratch scratch = plan.newFolder();
                    Database database = open(scratch)) {
                new VarveStore(database, day).append();
                database.endOfInterval();
                long[] nanos = publish(database, batches, publishers, database::endOfDay);
                requireStored(database, (long) nanos.length * batches.get(0).getRowCount());
                Arrays.stream(nanos).forEach(all);
            }
        }
        return all.build().toArray();
    }

    private Database open(Scratch scratch) {
        return Database.open(VarveStore.builder(scratch.folder(), day.columns())
                .table(LIVE, table -> VarveStore.define(table, day.columns()))
                .build());
    }

    private static long[] publish(
            Database database, List<VectorSchemaRoot> batches, int publishers, Store.Action meanwhile)
            throws Exception {
        Machine.settle();
        AtomicBoolean over = new AtomicBoolean();
        AtomicInteger next = new AtomicInteger();
        Crowd<long[]> crowd = Crowd.start(publishers, () -> {
            LongStream.Builder nanos = LongStream.builder();
            do {
                VectorSchemaRoot batch = batches.get(next.getAndIncrement() % batches.size());
                nanos.add(Timings.of(() -> database.append(LIVE, batch)));
            } while (!over.get());
            return nanos.build().toArray();
        });
        try {
            meanwhile.run();
        } finally {
            over.set(true);
        }
        return crowd.results().stream().flatMapToLong(Arrays::stream).toArray();
    }

    private static void requireStored(Database database, long rows) {
        Referee.requireEqual("the number of rows published", VarveStore.count(database, LIVE), rows);
    }
}
