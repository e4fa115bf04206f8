package dev.varve.benchmarks.engine;

import static java.util.stream.Collectors.joining;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.Filter;
import dev.varve.LoadMode;
import dev.varve.Query;
import dev.varve.RowCursor;
import dev.varve.Status;
import dev.varve.benchmarks.workload.Column;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Question;
import dev.varve.benchmarks.workload.Terms;
import dev.varve.engine.Internals;
import dev.varve.formats.input.Input;
import dev.varve.formats.input.Inputs;
import dev.varve.formats.input.TableRows;
import dev.varve.formats.output.OutputFormat;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Target;
import dev.varve.ingest.Targets;
import dev.varve.policy.Step;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.apache.arrow.vector.ipc.ArrowReader;

/** Varve with every setting at its default. Files are read and written as the command line does it. */
public final class VarveStore implements Store {
    private final Day day;
    private final Database database;

    public VarveStore(Path folder, Day day) {
        this(Database.open(builder(folder, day.columns()).build()), day);
    }

    /** Takes over the database. */
    public VarveStore(Database database, Day day) {
        this.day = day;
        this.database = database;
    }

    public static Assembly.Builder builder(Path folder, List<Column> columns) {
        return Assembly.builder("benchmark", folder).table(Day.TABLE, table -> define(table, columns));
    }

    public static void define(Assembly.TableBuilder table, List<Column> columns) {
        columns.forEach(column -> table.column(column.name(), column.type()));
        table.partitionBy("time").sortBy("sym", "time").attribute("sym", "parted");
    }

    public static long count(Database database, String table) {
        return number(database, Query.from(table).aggregate("n", "count"));
    }

    /** The answer to a query for one integer. */
    public static long number(Database database, Query query) {
        try (RowCursor answer = database.cursor(query)) {
            return answer.next() ? answer.longValue(0) : 0;
        }
    }

    /** Writes the same assembly as a file, with some more lines. */
    public static Path assemblyFile(Path folder, List<Column> columns, String more) throws IOException {
        String list = columns.stream()
                .map(column -> "{name: %s, type: %s%s}"
                        .formatted(
                                column.name(), column.type(), column.name().equals("sym") ? ", attrDisk: parted" : ""))
                .collect(joining(", "));
        return Files.writeString(folder.resolve("assembly.yaml"), """
            name: benchmark
            tables:
              %s: {type: partitioned, prtnCol: time, sortColsDisk: [sym, time], columns: [%s]}
            %s
            """.formatted(Day.TABLE, list, more));
    }

    public Database database() {
        return database;
    }

    public Status.TierStatus lastTier() {
        List<Status.TierStatus> tiers = database.status().tiers();
        return tiers.get(tiers.size() - 1);
    }

    @Override
    public String version() throws IOException {
        return release();
    }

    public static String release() throws IOException {
        try (InputStream file = VarveStore.class.getResourceAsStream("/dev/varve/benchmarks/build.properties")) {
            Properties build = new Properties();
            build.load(file);
            return build.getProperty("version", "unknown");
        }
    }

    @Override
    public List<Step> steps() {
        return List.of(
                new Step(Write.APPEND, this::append),
                new Step(Write.END_OF_INTERVAL, database::endOfInterval),
                new Step(Write.END_OF_DAY, database::endOfDay));
    }

    public void append() {
        day.batches().forEach(batch -> database.append(Day.TABLE, batch));
    }

    /** As {@code varve load}. */
    public void load(Path file) {
        Target target = Targets.of(
                Internals.ofAssembly(
                        builder(file.resolveSibling("unused"), day.columns()).build()),
                Day.TABLE);
        List<Input> inputs = Inputs.of(List.of(file), InputStream.nullInputStream());
        try (TableRows rows = new TableRows(
                inputs, target, ReadOptions.DEFAULT, null, TableRows.Recall.LAST_BATCH, day.allocator())) {
            database.load(Day.TABLE, rows, LoadMode.MERGE);
        }
    }

    /** As {@code varve query --format parquet}. */
    public void export(Path file) throws IOException {
        try (FileOutputStream out = new FileOutputStream(file.toFile());
                ArrowReader rows = database.query(Query.from(Day.TABLE))) {
            OutputFormat.PARQUET.write(rows, new BufferedOutputStream(out));
            out.getFD().sync();
        }
    }

    @Override
    public Callable<Result> prepare(Question question) {
        Query query = query(question, day.terms());
        return () -> ArrowResults.read(database.query(query));
    }

    @Override
    public void close() {
        database.close();
    }

    private static Query query(Question question, Terms terms) {
        Query all = Query.from(Day.TABLE);
        String price = terms.price().name();
        String size = terms.size().name();
        return switch (question) {
            case SYMBOL_HOUR ->
                all.where(Filter.equal("sym", terms.symbol()))
                        .between(Instant.EPOCH.plusNanos(terms.start()), Instant.EPOCH.plusNanos(terms.end()));
            case SUM -> all.aggregate("total", "sum", price);
            case COUNT ->
                all.where(filter(terms.counted().get(0)))
                        .where(filter(terms.counted().get(1)))
                        .aggregate("rows", "count");
            case TOTALS_BY_SYMBOL ->
                all.groupBy("sym").aggregate("mean", "avg", price).aggregate("volume", "sum", size);
            case LAST_BY_SYMBOL -> all.groupBy("sym").aggregate("close", "last", price);
            case BARS ->
                all.where(Filter.equal("sym", terms.busiestSymbol()))
                        .bucket(Duration.ofMinutes(1))
                        .aggregate("open", "first", price)
                        .aggregate("high", "max", price)
                        .aggregate("low", "min", price)
                        .aggregate("close", "last", price)
                        .aggregate("volume", "sum", size);
        };
    }

    private static Filter filter(Terms.Test test) {
        String column = test.column().name();
        return test.value() instanceof String
                ? Filter.equal(column, test.value())
                : Filter.atLeast(column, test.value());
    }
}
