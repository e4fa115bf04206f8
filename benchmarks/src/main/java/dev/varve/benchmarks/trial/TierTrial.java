package dev.varve.benchmarks.trial;

import dev.varve.Database;
import dev.varve.benchmarks.engine.DuckDbStore;
import dev.varve.benchmarks.engine.Engine;
import dev.varve.benchmarks.engine.Referee;
import dev.varve.benchmarks.engine.Store;
import dev.varve.benchmarks.engine.VarveStore;
import dev.varve.benchmarks.report.Table;
import dev.varve.benchmarks.report.Unit;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Question;
import dev.varve.servers.FaultyProxy;
import dev.varve.servers.ObjectServer;
import dev.varve.servers.S3Server;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Takes the day to the zstd tier and on to S3, beside DuckDB with the same day in a Parquet file. */
final class TierTrial {
    private final Plan plan;
    private final Day day;
    private final Referee referee;
    private final Goals goals;
    private final Table table;
    private final Timings timings = new Timings();
    private double parquetBytesARow;

    TierTrial(Plan plan, Day day) {
        this.plan = plan;
        this.day = day;
        this.referee = new Referee(day::answer);
        this.goals = new Goals(day);
        this.table = goals.table("tiers, beside DuckDB on its Parquet file", List.of(Engine.DUCKDB));
    }

    Table run(Map<Engine, String> versions) throws Exception {
        try (Scratch scratch = plan.newFolder()) {
            try (DuckDbStore store = new DuckDbStore(scratch.folder(), day)) {
                versions.put(Engine.DUCKDB, store.version());
                Path file = scratch.folder().resolve("day.parquet");
                store.writeDay();
                store.export(file);
                store.serve(file);
                parquetBytesARow = (double) Files.size(file) / day.rows();
                timings.sample(Engine.DUCKDB, store, plan, referee);
            }
            zstd(scratch.folder());
            s3(scratch.folder());
        }
        return table;
    }

    private void zstd(Path folder) throws Exception {
        try (VarveStore store = new VarveStore(folder, day)) {
            store.writeDay();
        }
        table.add(
                "migrate to zstd, cold JVM",
                Unit.NANOSECONDS,
                null,
                Migrator.run(folder, day, Migrator.Stage.ZSTD, Map.of()));
        try (VarveStore store = reader(folder, Migrator.Stage.ZSTD, Map.of())) {
            weigh("zstd tier", store, 0.87);
            timings.sample(Engine.VARVE, store, plan, referee);
        }
        for (Question question : Question.values()) {
            table.add(
                    "zstd tier: " + question.title(),
                    Unit.NANOSECONDS,
                    goals.shareOfDuckDb(1.5),
                    timings.medians(question));
        }
    }

    private void s3(Path folder) throws Exception {
        try (ObjectServer server = S3Server.start();
                FaultyProxy counter = FaultyProxy.start(server)) {
            server.createBucket(Migrator.BUCKET);
            table.add(
                    "migrate on to S3Proxy, cold JVM",
                    Unit.NANOSECONDS,
                    null,
                    Migrator.run(folder, day, Migrator.Stage.S3, server.environment()));
            String hour = "S3: one symbol, one hour, ";
            try (VarveStore store = reader(folder, Migrator.Stage.S3, counter.environment())) {
                weigh("Parquet object", store, 1);
                askForTheHour(store);
                table.add(
                        hour + "requests",
                        Unit.COUNT,
                        goals.atMost(10),
                        counter.requests().size());
                table.add(
                        hour + "share of the bytes",
                        Unit.PERCENT,
                        goals.atMost(5),
                        100.0 * counter.bytesDown() / store.lastTier().bytes());
            }
            counter.reset();
            try (VarveStore store = reader(folder, Migrator.Stage.S3, counter.environment())) {
                askForTheHour(store);
                table.add(
                        hour + "requests the second time",
                        Unit.COUNT,
                        goals.atMost(0),
                        counter.requests().size());
                referee.examine(Engine.VARVE, store);
            }
        }
    }

    private VarveStore reader(Path folder, Migrator.Stage stage, Map<String, String> environment) {
        return new VarveStore(Database.openReadOnly(Migrator.assembly(folder, day.columns(), stage, environment)), day);
    }

    private void askForTheHour(Store store) throws Exception {
        referee.check(
                Engine.VARVE,
                Question.SYMBOL_HOUR,
                store.prepare(Question.SYMBOL_HOUR).call().toAnswer());
    }

    private void weigh(String what, VarveStore store, double mostShare) {
        Referee.requireEqual("the rows of the " + what, store.lastTier().rows(), day.rows());
        table.add(
                what + ": bytes a row",
                Unit.BYTES_A_ROW,
                goals.shareOfDuckDb(mostShare),
                (double) store.lastTier().bytes() / day.rows(),
                parquetBytesARow);
    }
}
