package dev.varve.benchmarks;

import dev.varve.Database;
import dev.varve.servers.FaultyProxy;
import dev.varve.servers.ObjectServer;
import dev.varve.servers.S3Server;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Takes the day to the zstd tier and on to S3, beside DuckDB with the same day in a Parquet file. Every answer is checked. */
final class TierBenchmark {
    private static final double MOST_ZSTD_SHARE = 0.87;
    private static final double MOST_QUERY_SHARE = 1.5;
    private static final int MOST_REQUESTS = 10;
    private static final double MOST_FETCHED_PERCENT = 5;

    private final Plan plan;
    private final TradingDay day;
    private final Path folder;
    private final Referee referee;
    private final Timings timings = new Timings();
    private final StringBuilder report = new StringBuilder();

    private TierBenchmark(Plan plan, TradingDay day, Path folder) {
        this.plan = plan;
        this.day = day;
        this.folder = folder;
        this.referee = new Referee(day::answer);
    }

    /** A table in Markdown. */
    static String run(Plan plan, Consumer<String> progress) throws Exception {
        progress.accept("generating " + plan.rows() + " rows");
        try (TradingDay day = new TradingDay(plan.rows());
                Scratch scratch = Scratch.under(plan.scratch())) {
            TierBenchmark benchmark = new TierBenchmark(plan, day, scratch.folder());
            benchmark.line("work", "Varve", "DuckDB on Parquet", "target", "result");
            benchmark.line("---", "---", "---", "---", "---");
            progress.accept("DuckDB");
            long parquetBytes = benchmark.duckDb();
            progress.accept("the zstd tier");
            benchmark.zstd(parquetBytes);
            progress.accept("S3");
            benchmark.s3(parquetBytes);
            return benchmark.report
                    + String.format(Locale.ROOT, "%n- %,d rows. %s.%n", plan.rows(), Machine.describe(plan.scratch()));
        }
    }

    private long duckDb() throws Exception {
        try (DuckDbStore store = new DuckDbStore(folder, day)) {
            write(store);
            long bytes = Files.size(store.moveToParquet(folder));
            time(Engine.DUCKDB, store);
            return bytes;
        }
    }

    private void zstd(long parquetBytes) throws Exception {
        try (VarveStore store = new VarveStore(folder, day)) {
            write(store);
        }
        long nanos = Migrator.run(folder, Migrator.Stage.ZSTD, Map.of());
        line("migrate to zstd, " + Migrator.HEAP, Report.time((double) nanos), "", "", "");
        try (VarveStore store = reader(Migrator.Stage.ZSTD, Map.of())) {
            sizes("zstd tier", store.lastTierBytes(), parquetBytes, MOST_ZSTD_SHARE);
            time(Engine.VARVE, store);
        }
        for (Question question : Question.values()) {
            double varve = timings.median(Engine.VARVE, List.of(question)).orElseThrow();
            double duckDb = timings.median(Engine.DUCKDB, List.of(question)).orElseThrow();
            line(
                    "zstd tier: " + question.title(),
                    Report.time(varve),
                    Report.time(duckDb),
                    MOST_QUERY_SHARE + " of DuckDB's",
                    verdict(varve / duckDb, MOST_QUERY_SHARE));
        }
    }

    private void s3(long parquetBytes) throws Exception {
        try (ObjectServer server = S3Server.start();
                FaultyProxy counter = FaultyProxy.start(server)) {
            server.createBucket(Migrator.BUCKET);
            long nanos = Migrator.run(folder, Migrator.Stage.S3, server.environment());
            line("migrate on to S3Proxy, " + Migrator.HEAP, Report.time((double) nanos), "", "", "");
            long bytes;
            try (VarveStore store = reader(Migrator.Stage.S3, counter.environment())) {
                bytes = store.lastTierBytes();
                ask(store, Question.SYMBOL_HOUR);
            }
            sizes("Parquet object", bytes, parquetBytes, 1);
            double percent = 100.0 * counter.bytesDown() / bytes;
            String hour = "S3: one symbol, one hour, ";
            requests(hour + "requests", counter, MOST_REQUESTS);
            line(
                    hour + "% of the bytes",
                    decimal(percent),
                    "",
                    decimal(MOST_FETCHED_PERCENT),
                    percent <= MOST_FETCHED_PERCENT ? "met" : "missed");
            try (VarveStore store = reader(Migrator.Stage.S3, counter.environment())) {
                ask(store, Question.SYMBOL_HOUR);
                requests(hour + "requests after reopening", counter, 0);
                for (Question question : Question.values()) {
                    ask(store, question);
                }
            }
        }
    }

    private VarveStore reader(Migrator.Stage stage, Map<String, String> environment) {
        return new VarveStore(Database.openReadOnly(Migrator.assembly(folder, stage, environment)), day);
    }

    private static void write(Store store) throws Exception {
        for (Store.Step step : store.steps()) {
            step.action().run();
        }
    }

    private void ask(Store store, Question question) throws Exception {
        referee.check(Engine.VARVE, question, store.prepare(question).call().toAnswer());
    }

    private void time(Engine engine, Store store) throws Exception {
        Machine.settle();
        for (Question question : Question.values()) {
            new Sampler(plan.warmUp())
                    .sample(store.prepare(question), nanos -> timings.add(engine, question, nanos))
                    .forEach(result -> referee.check(engine, question, result.toAnswer()));
        }
    }

    private void requests(String title, FaultyProxy counter, int most) {
        int count = counter.requests().size();
        line(title, Integer.toString(count), "", Integer.toString(most), count <= most ? "met" : "missed");
        counter.reset();
    }

    private void sizes(String what, long bytes, long parquetBytes, double mostShare) {
        line(
                what + ": bytes a row",
                decimal((double) bytes / plan.rows()),
                decimal((double) parquetBytes / plan.rows()),
                mostShare + " of DuckDB's",
                verdict((double) bytes / parquetBytes, mostShare));
    }

    private static String verdict(double share, double most) {
        return (share <= most ? "met, " : "missed, ") + decimal(share);
    }

    /** Rounded up, so that a near miss does not read as its target. */
    private static String decimal(double value) {
        return BigDecimal.valueOf(value).setScale(2, RoundingMode.UP).toPlainString();
    }

    private void line(String... cells) {
        report.append(Report.row(List.of(cells)));
    }
}
