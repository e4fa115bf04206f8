package dev.varve.benchmarks;

import dev.varve.benchmarks.TradingDay.Terms;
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
final class DuckDbStore implements Store {
    private static final int RESULT_BATCH_ROWS = 8_192;

    private final TradingDay day;
    private final DuckDBConnection connection;

    DuckDbStore(Path folder, TradingDay day) throws SQLException {
        Properties settings = new Properties();
        settings.setProperty("threads", Integer.toString(Engine.THREADS));
        settings.setProperty("autoinstall_known_extensions", "false");
        settings.setProperty("autoload_known_extensions", "false");
        settings.setProperty("storage_compatibility_version", "latest");
        settings.setProperty("jdbc_stream_results", "true");
        this.day = day;
        this.connection = DriverManager.getConnection("jdbc:duckdb:" + folder.resolve("trades.duckdb"), settings)
                .unwrap(DuckDBConnection.class);
        execute("CREATE TABLE intraday (time TIMESTAMP_NS, sym VARCHAR, ex VARCHAR, price DOUBLE, size BIGINT)");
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

    /** Writes the sorted day as one file, which queries then read in place of the table. */
    Path moveToParquet(Path folder) throws SQLException {
        Path file = folder.resolve("trades.parquet");
        String literal = "'" + file.toString().replace("'", "''") + "'";
        execute(
                "COPY trade TO " + literal + " (FORMAT parquet, COMPRESSION zstd, PARQUET_VERSION v2)",
                "DROP TABLE trade",
                "SET parquet_metadata_cache = true",
                "CREATE VIEW trade AS FROM " + literal);
        return file;
    }

    /** One commit for the whole day. The rows are about to be sorted, so DuckDB is free to store them in any order. */
    private void append() throws SQLException {
        try (ArrowArrayStream stream = ArrowArrayStream.allocateNew(day.allocator())) {
            Data.exportArrayStream(day.allocator(), new BatchReader(day), stream);
            connection.registerArrowStream("batches", stream);
            execute(
                    "SET preserve_insertion_order = false",
                    "INSERT INTO intraday FROM batches",
                    "RESET preserve_insertion_order");
        }
    }

    private void sort() throws SQLException {
        execute(
                "BEGIN",
                "CREATE TABLE trade AS FROM intraday ORDER BY sym, time",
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

    private static String sql(Question question, Terms terms) {
        return switch (question) {
            case SYMBOL_HOUR -> """
                SELECT * FROM trade
                WHERE sym = '%s' AND time >= make_timestamp_ns(%s) AND time < make_timestamp_ns(%s)
                """.formatted(terms.symbol(), terms.start(), terms.end());
            case SUM -> "SELECT sum(price) FROM trade";
            case COUNT ->
                "SELECT count(*) FROM trade WHERE ex = '%s' AND size >= %s"
                        .formatted(terms.exchange(), terms.leastSize());
            case TOTALS_BY_SYMBOL -> "SELECT sym, avg(price), sum(size)::BIGINT FROM trade GROUP BY sym";
            // The subquery does not change the answer. It spares the costly ordered aggregate nearly every row.
            case LAST_BY_SYMBOL -> """
                SELECT sym, last(price ORDER BY time) FROM trade
                WHERE time IN (SELECT max(time) FROM trade GROUP BY sym) GROUP BY sym
                """;
            case BARS -> """
                SELECT epoch_ns(time) // 60_000_000_000 * 60_000_000_000 AS minute,
                       first(price ORDER BY time), max(price), min(price), last(price ORDER BY time), sum(size)::BIGINT
                FROM trade WHERE sym = '%s' GROUP BY minute
                """.formatted(terms.busiestSymbol());
        };
    }
}
