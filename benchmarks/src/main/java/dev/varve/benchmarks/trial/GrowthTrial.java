package dev.varve.benchmarks.trial;

import static java.util.Objects.requireNonNull;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.Query;
import dev.varve.benchmarks.engine.Engine;
import dev.varve.benchmarks.engine.Referee;
import dev.varve.benchmarks.engine.VarveStore;
import dev.varve.benchmarks.report.Goal;
import dev.varve.benchmarks.report.Table;
import dev.varve.benchmarks.report.Unit;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Workload;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.arrow.vector.VectorSchemaRoot;

/** What must hold as a database grows. */
final class GrowthTrial {
    private static final String BASE = "base case";
    private static final int INTERVALS = 144;
    private static final int FEW_SEGMENTS = 100;
    private static final int MOST_SEGMENTS = 100_000;
    private static final int COMMITS = 51;

    private final Plan plan;
    private final Day day;
    private final Table table = new Table("growth", List.of(Engine.VARVE.title(), BASE));

    GrowthTrial(Plan plan, Day day) {
        this.plan = plan;
        this.day = day;
    }

    Table run() throws Exception {
        tenTimesTheRows();
        intervalsAndALateRow();
        manySegments();
        return table;
    }

    private void tenTimesTheRows() throws Exception {
        long many = 10L * day.rows();
        ColdJvm.Outcome base = longDay(day.rows());
        ColdJvm.Outcome large = longDay(many);
        String title = String.format(Locale.ROOT, "%,d rows in a day, against a tenth: ", many);
        table.add(
                title + "time a row",
                Unit.NANOSECONDS,
                new Goal.Share(1.5, BASE),
                (double) large.number() / many,
                (double) base.number() / day.rows());
        table.add(title + "anonymous memory", Unit.BYTES, new Goal.AtMost(3e9), (double) large.peakBytes(), (double)
                base.peakBytes());
    }

    private ColdJvm.Outcome longDay(long rows) throws Exception {
        try (Scratch scratch = plan.newFolder()) {
            return ColdJvm.run(LongDay.class, Map.of(), scratch.folder(), rows);
        }
    }

    private void intervalsAndALateRow() throws Exception {
        List<VectorSchemaRoot> batches =
                day.batchesOf(Math.min(Day.BATCH_ROWS, day.rows() / INTERVALS), Integer.MAX_VALUE);
        Map<Integer, Double> written = new HashMap<>();
        for (int intervals : new int[] {INTERVALS, 2}) {
            try (Scratch scratch = plan.newFolder();
                    VarveStore store = new VarveStore(scratch.folder(), day)) {
                Database database = store.database();
                for (int interval = 0; interval < intervals; interval++) {
                    batches.subList(interval * batches.size() / intervals, (interval + 1) * batches.size() / intervals)
                            .forEach(batch -> database.append(Day.TABLE, batch));
                    database.endOfInterval();
                }
                written.put(intervals, Machine.bytesWrittenBy(database::endOfDay));
                new Referee(day::answer).examine(Engine.VARVE, store);
                if (intervals == 2) {
                    lateRow(database);
                }
            }
        }
        // The catalog's commits name every segment that is replaced, which is all that may differ.
        table.add(
                "144 intervals, against 2: written by EOD",
                Unit.BYTES,
                new Goal.Share(1.01, BASE),
                requireNonNull(written.get(INTERVALS)),
                requireNonNull(written.get(2)));
    }

    private void lateRow(Database database) throws Exception {
        VectorSchemaRoot row = day.batchesOf(1, 1).get(0);
        table.add(
                "one late row: written by append and EOD",
                Unit.BYTES,
                new Goal.AtMost(1e6),
                Machine.bytesWrittenBy(() -> {
                    database.append(Day.TABLE, row);
                    database.endOfDay();
                }));
        Referee.requireEqual(
                "the rows of the day with a late one", VarveStore.count(database, Day.TABLE), day.rows() + 1L);
    }

    private void manySegments() throws Exception {
        int many = Math.min(MOST_SEGMENTS, day.rows() / 200);
        double[] base = withSegments(FEW_SEGMENTS);
        double[] large = withSegments(many);
        String title = String.format(Locale.ROOT, "%,d segments, against %d: ", many, FEW_SEGMENTS);
        table.add(title + "open, cold JVM", Unit.NANOSECONDS, new Goal.AtMost(2e9), large[0], base[0]);
        table.add(title + "commit a row by EOI", Unit.NANOSECONDS, new Goal.Share(2, BASE), large[1], base[1]);
        // This is more than a commit: it looks through every partition for ordinal segments.
        table.add(title + "a whole EOD of one row", Unit.NANOSECONDS, new Goal.Share(0, BASE), large[2], base[2]);
    }

    /** The times to open, to end an interval and to end a day, with a real segment on each of so many dates. */
    private double[] withSegments(int dates) throws Exception {
        try (Scratch scratch = plan.newFolder()) {
            Dates.fill(scratch.folder(), dates);
            long[] opens = new long[plan.runs()];
            for (int run = 0; run < plan.runs(); run++) {
                opens[run] = ColdJvm.run(Dates.class, Map.of(), scratch.folder(), dates)
                        .number();
            }
            long[] intervals = new long[COMMITS];
            long[] days = new long[COMMITS];
            try (Database database = Dates.open(scratch.folder())) {
                Machine.settle();
                for (int commit = -COMMITS; commit < COMMITS; commit++) {
                    Dates.append(database, dates + COMMITS + commit);
                    intervals[Math.max(0, commit)] = Timings.of(database::endOfInterval);
                    days[Math.max(0, commit)] = Timings.of(database::endOfDay);
                }
                Dates.requireCount(database, dates + 2L * COMMITS);
            }
            return new double[] {Timings.median(opens), Timings.median(intervals), Timings.median(days)};
        }
    }

    /** Prints the nanoseconds that it takes to append a day and end it. */
    public static final class LongDay {
        private LongDay() {}

        public static void main(String[] args) {
            Assembly assembly = VarveStore.builder(Path.of(args[0]), Workload.TRADES.columns())
                    .sortLimit(1L << 30)
                    .build();
            try (Laps laps = new Laps(Long.parseLong(args[1]));
                    Database database = Database.open(assembly)) {
                long start = System.nanoTime();
                long sizes = laps.appendTo(database);
                database.endOfDay();
                System.out.println(System.nanoTime() - start);
                Referee.requireEqual("the rows of the day", VarveStore.count(database, Day.TABLE), laps.rows());
                Referee.requireEqual(
                        "the sum of sizes",
                        VarveStore.number(database, Query.from(Day.TABLE).aggregate("n", "sum", "size")),
                        sizes);
            }
        }
    }
}
