package dev.varve.benchmarks.trial;

import dev.varve.Assembly;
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
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Loads the day from CSV and from Parquet, and writes it as Parquet, beside DuckDB. Whatever is written is queried. */
final class FileTrial {
    private enum Work {
        LOAD_CSV,
        LOAD_PARQUET,
        EXPORT,
        MIGRATE
    }

    private final Plan plan;
    private final Day day;
    private final Referee referee;
    private final Timings timings = new Timings();
    private final Map<String, Double> bytesARow = new HashMap<>();

    FileTrial(Plan plan, Day day) {
        this.plan = plan;
        this.day = day;
        this.referee = new Referee(day::answer);
    }

    Table run(Map<Engine, String> versions) throws Exception {
        try (Scratch inputs = plan.newFolder()) {
            Map<Work, Path> files = new EnumMap<>(Map.of(
                    Work.LOAD_CSV, inputs.folder().resolve("day.csv"),
                    Work.LOAD_PARQUET, inputs.folder().resolve("day.parquet")));
            try (DuckDbStore writer = new DuckDbStore(inputs.folder(), day)) {
                versions.put(Engine.DUCKDB, writer.version());
                writer.appendInOrder();
                for (Path file : files.values()) {
                    writer.writeInput(file);
                }
            }
            for (int run = 0; run < plan.runs(); run++) {
                for (Map.Entry<Work, Path> file : files.entrySet()) {
                    if (plan.engines().contains(Engine.VARVE)) {
                        varve(file.getKey(), file.getValue());
                    }
                    if (plan.engines().contains(Engine.DUCKDB)) {
                        duckDb(file.getKey(), file.getValue());
                    }
                }
            }
        }
        Goals goals = new Goals(day);
        Table table = goals.table("files", plan.engines());
        Unit time = Unit.NANOSECONDS;
        table.add("load CSV, sorted", time, goals.faster(2, Engine.DUCKDB), timings.medians(Work.LOAD_CSV));
        table.add("load Parquet, sorted", time, goals.faster(2, Engine.DUCKDB), timings.medians(Work.LOAD_PARQUET));
        table.add(
                "write Parquet: to an object tier",
                time,
                goals.faster(1, Engine.DUCKDB),
                timings.medians(Work.MIGRATE));
        table.add(
                "write Parquet: as a query's result",
                time,
                goals.faster(1, Engine.DUCKDB),
                timings.medians(Work.EXPORT));
        table.add("that result: bytes a row", Unit.BYTES_A_ROW, goals.shareOfDuckDb(1), bytesARow);
        return table;
    }

    private void varve(Work load, Path input) throws Exception {
        try (Scratch scratch = plan.newFolder()) {
            Assembly assembly = VarveStore.builder(scratch.folder(), day.columns())
                    .tier("hot", tier -> tier.retainRows(1))
                    .tier("cold", tier -> tier.objectFolder("cold"))
                    .build();
            Path output = scratch.folder().resolve("result.parquet");
            try (VarveStore store = new VarveStore(Database.open(assembly), day)) {
                time(Engine.VARVE, load, () -> store.load(input));
                referee.examine(Engine.VARVE, store);
                if (load == Work.LOAD_CSV) {
                    return;
                }
                time(Engine.VARVE, Work.EXPORT, () -> store.export(output));
                time(Engine.VARVE, Work.MIGRATE, store.database()::migrate);
                Referee.requireEqual(
                        "the rows of the object tier", store.lastTier().rows(), day.rows());
                referee.examine(Engine.VARVE, store);
            }
            weigh(Engine.VARVE, output);
            try (DuckDbStore reader = new DuckDbStore(scratch.folder(), day)) {
                reader.serve(output);
                for (Question question : List.of(Question.COUNT, Question.TOTALS_BY_SYMBOL)) {
                    referee.check(
                            Engine.VARVE,
                            question,
                            reader.prepare(question).call().toAnswer());
                }
            }
        }
    }

    private void duckDb(Work load, Path input) throws Exception {
        try (Scratch scratch = plan.newFolder();
                DuckDbStore store = new DuckDbStore(scratch.folder(), day)) {
            time(Engine.DUCKDB, load, () -> store.load(input));
            referee.examine(Engine.DUCKDB, store);
            if (load == Work.LOAD_PARQUET) {
                Path output = scratch.folder().resolve("result.parquet");
                timings.add(Engine.DUCKDB, Work.MIGRATE, time(Engine.DUCKDB, Work.EXPORT, () -> store.export(output)));
                weigh(Engine.DUCKDB, output);
                store.serve(output);
                referee.examine(Engine.DUCKDB, store);
            }
        }
    }

    private long time(Engine engine, Work work, Store.Action action) throws Exception {
        Machine.settle();
        long nanos = Timings.of(action);
        timings.add(engine, work, nanos);
        return nanos;
    }

    private void weigh(Engine engine, Path file) throws IOException {
        bytesARow.put(engine.title(), (double) Files.size(file) / day.rows());
    }
}
