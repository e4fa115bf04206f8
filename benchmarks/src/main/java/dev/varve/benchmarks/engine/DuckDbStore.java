package dev.varve.benchmarks.engine;

import static java.util.stream.Collectors.joining;

import dev.varve.benchmarks.workload.Column;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Question;
import dev.varve.benchmarks.workload.Terms;
import dev.varve.policy.Step;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.apache.arrow.c.ArrowArrayStream;
import org.apache.arrow.c.Data;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.duckdb.DuckDBConnection;
import org.duckdb.DuckDBResultSet;

/** DuckDB on a database file: one Arrow stream into an intraday table, which is then sorted into the one queried. */
public final class DuckDbStore implements Store {
    private static final int RESULT_BATCH_ROWS = 8_192;

    private final Day day;
    private final DuckDBConnection connection;

    public DuckDbStore(Path folder, Day day) throws SQLException {
        Properties settings = new Properties();
        settings.setProperty("threads", Integer.toString(Engine.THREADS));
        settings.setProperty("autoinstall_known_extensions", "false");
        settings.setProperty("autoload_known_extensions", "false");
        settings.setProperty("storage_compatibility_version", "latest");
        settings.setProperty("jdbc_stream_results", "true");
        this.day = day;
        this.connection = DriverManager.getConnection("jdbc:duckdb:" + folder.resolve("trades.duckdb"), settings)
                .unwrap(DuckDBConnection.class);
        execute("CREATE TABLE intraday (" + listColumns("%s %s") + ")");
    }

    @Override
    public String version() throws SQLException {
        return connection.getMetaData().getDatabaseProductVersion().replaceFirst("^v", "");
    }

    @Override
    public List<Step> steps() {
        return List.of(new Step(Write.APPEND, this::append), new Step(Write.END_OF_DAY, this::sort));
    }

    /** The statement is closed with the connection. */
    @Override
    public Callable<Result> prepare(Question question) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql(question, day.terms()));
        return () -> {
            try (DuckDBResultSet rows = statement.executeQuery().unwrap(DuckDBResultSet.class)) {
                return ArrowResults.read((ArrowReader) rows.arrowExportStream(day.allocator(), RESULT_BATCH_ROWS));
            }
        };
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }

    /** Writes the rows of {@link #appendInOrder} in the format that the file's name says. */
    public void writeInput(Path file) throws SQLException {
        execute("COPY intraday TO " + literal(file));
    }

    /** Its types are given, so that nothing is guessed. */
    public void load(Path file) throws SQLException {
        String source = file.toString().endsWith(".csv")
                ? "read_csv(%s, header = true, auto_detect = false, columns = {%s})"
                        .formatted(literal(file), listColumns("'%s': '%s'"))
                : literal(file);
        execute("CREATE TABLE ticks AS FROM " + source + " ORDER BY sym, time", "CHECKPOINT");
    }

    /** Writes the sorted day. */
    public void export(Path file) throws SQLException {
        execute("COPY ticks TO " + literal(file) + " (FORMAT parquet, COMPRESSION zstd, PARQUET_VERSION v2)");
    }

    /** Has queries read a Parquet file in place of any table. */
    public void serve(Path file) throws SQLException {
        execute(
                "DROP TABLE IF EXISTS ticks",
                "SET parquet_metadata_cache = true",
                "CREATE VIEW ticks AS FROM " + literal(file));
    }

    /** One commit for the whole day. The rows are about to be sorted, so DuckDB is free to store them in any order. */
    private void append() throws SQLException {
        execute("SET preserve_insertion_order = false");
        appendInOrder();
        execute("RESET preserve_insertion_order");
    }

    public void appendInOrder() throws SQLException {
        try (ArrowArrayStream stream = ArrowArrayStream.allocateNew(day.allocator())) {
            Data.exportArrayStream(day.allocator(), day.stream(), stream);
            connection.registerArrowStream("batches", stream);
            execute("INSERT INTO intraday FROM batches");
        }
    }

    private void sort() throws SQLException {
        execute(
                "BEGIN",
                "CREATE TABLE ticks AS FROM intraday ORDER BY sym, time",
                "DROP TABLE intraday",
                "COMMIT",
                "CHECKPOINT");
    }

    private void execute(String... statements) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    private String listColumns(String nameAndType) {
        return day.columns().stream()
                .map(column -> nameAndType.formatted(column.name(), typeOf(column)))
                .collect(joining(", "));
    }

    private static String typeOf(Column column) {
        return switch (column.kind()) {
            case TIMESTAMP -> "TIMESTAMP_NS";
            case SYMBOL -> "VARCHAR";
            case FLOAT -> "DOUBLE";
            case LONG -> "BIGINT";
        };
    }

    private static String literal(Path file) {
        return "'" + file.toString().replace("'", "''") + "'";
    }

    private static String sql(Question question, Terms terms) {
        String price = terms.price().name();
        String volume = "sum(" + terms.size().name() + ")::" + typeOf(terms.size());
        return switch (question) {
            case SYMBOL_HOUR -> """
                SELECT * FROM ticks
                WHERE sym = '%s' AND time >= make_timestamp_ns(%s) AND time < make_timestamp_ns(%s)
                """.formatted(terms.symbol(), terms.start(), terms.end());
            case SUM -> "SELECT sum(%s) FROM ticks".formatted(price);
            case COUNT -> "SELECT count(*) FROM ticks WHERE " + terms.countedInSql();
            case TOTALS_BY_SYMBOL -> "SELECT sym, avg(%s), %s FROM ticks GROUP BY sym".formatted(price, volume);
            // The subquery does not change the answer. It spares the costly ordered aggregate nearly every row.
            case LAST_BY_SYMBOL -> """
                SELECT sym, last(%s ORDER BY time) FROM ticks
                WHERE time IN (SELECT max(time) FROM ticks GROUP BY sym) GROUP BY sym
                """.formatted(price);
            case BARS -> """
                SELECT epoch_ns(time) // 60_000_000_000 * 60_000_000_000 AS minute,
                       first(%1$s ORDER BY time), max(%1$s), min(%1$s), last(%1$s ORDER BY time), %2$s
                FROM ticks WHERE sym = '%3$s' GROUP BY minute
                """.formatted(price, volume, terms.busiestSymbol());
        };
    }
}
