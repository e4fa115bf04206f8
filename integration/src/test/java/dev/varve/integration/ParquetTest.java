package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.RowWriter;
import dev.varve.type.ColumnType;
import dev.varve.vector.Vec;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The object tier's files, as DuckDB reads them with no help from Varve. */
class ParquetTest {
    private static final int ROWS = Vec.MAX_ROWS + 1_001;

    private static String file;

    @BeforeAll
    static void writeEveryType(@TempDir Path folder) {
        Assembly assembly = Assembly.builder("types", folder)
                .table("every", table -> {
                    table.column("day", "date")
                            .column("n", "int")
                            .partitionBy("day")
                            .sortBy("n");
                    Stream.of(ColumnType.values()).forEach(type -> table.column(type.name(), type.qName()));
                })
                .tier("hot", tier -> tier.retainRows(1))
                .tier("cold", tier -> tier.objectFolder("cold"))
                .build();
        try (Database database = Database.open(assembly)) {
            try (RowWriter rows = database.writer("every")) {
                for (int row = 0; row < ROWS; row++) {
                    for (ColumnType type : ColumnType.values()) {
                        rows.set(type.name(), Sample.of(type, row).value());
                    }
                    rows.set("day", LocalDate.of(2026, 1, 5)).set("n", row).endRow();
                }
            }
            database.endOfDay();
            database.migrate();
        }
        file = "'" + folder.resolve("cold/every/*/*.parquet") + "'";
    }

    @ParameterizedTest
    @EnumSource
    void readsEveryValueOfBothBlocks(ColumnType type) throws SQLException {
        assertIterableEquals(
                IntStream.range(0, ROWS)
                        .mapToObj(row -> Sample.of(type, row).text())
                        .toList(),
                DuckDb.rows("SELECT " + text(type, '"' + type.name() + '"') + " FROM " + file + " ORDER BY n"));
    }

    /** DuckDB skips row groups by their statistics, so wrong ones would lose rows. */
    @ParameterizedTest
    @EnumSource(
            names = {
                "BOOLEAN",
                "BYTE",
                "SHORT",
                "INT",
                "LONG",
                "REAL",
                "FLOAT",
                "CHAR",
                "SYMBOL",
                "STRING",
                "GUID",
                "BYTES",
                "TIMESTAMP",
                "DATETIME",
                "DATE"
            })
    void statisticsBoundTheValues(ColumnType type) throws SQLException {
        String values = "(SELECT \"" + type.name() + "\" AS v FROM " + file + ")";
        String copy = "WITH copy AS MATERIALIZED (SELECT list(v) AS l FROM " + values + ") ";
        for (String extreme : List.of("list_min(l)", "list_max(l)")) {
            assertThat(DuckDb.rows(copy + "SELECT count(*) > 0 FROM " + values + " WHERE v = (SELECT " + extreme
                            + " FROM copy)"))
                    .containsExactly("true");
        }
        assertThat(DuckDb.rows("SELECT sum(stats_null_count), count(stats_min_value) FROM parquet_metadata(" + file
                        + ") WHERE path_in_schema = '" + type.name() + "'"))
                .containsExactly(IntStream.range(0, ROWS)
                                .filter(row -> Sample.of(type, row).value() == null)
                                .count() + " 2");
    }

    @Test
    void theFileHasZstdTheEncodingsFieldIdsAndTheDateInItsKey() throws SQLException {
        assertThat(DuckDb.rows("SELECT DISTINCT compression FROM parquet_metadata(" + file + ")"))
                .containsExactly("ZSTD");
        assertThat(String.join(" ", DuckDb.rows("SELECT DISTINCT encodings FROM parquet_metadata(" + file + ")")))
                .contains("DELTA_BINARY_PACKED", "RLE_DICTIONARY");
        assertThat(DuckDb.rows("SELECT name FROM parquet_schema(" + file + ") WHERE field_id < 2"))
                .containsExactly("day", "n");
        assertThat(DuckDb.rows("SELECT DISTINCT prtn_date::VARCHAR FROM " + file))
                .containsExactly("2026-01-05");
    }

    /** An expression for the text of a {@link Sample}. */
    private static String text(ColumnType type, String value) {
        String expression = switch (type) {
            case BOOLEAN, BYTE, SHORT, INT, LONG, CHAR, SYMBOL, STRING -> value;
            case REAL, FLOAT -> "(" + value + " * 4)::BIGINT";
            case GUID -> "replace(" + value + "::VARCHAR, '-', '')";
            case BYTES, MIXED -> "lower(hex(" + value + "))";
            case TIMESTAMP, DATETIME, DATE, MONTH -> "epoch_ns(" + value + ")";
            case TIMESPAN, MINUTE, SECOND, TIME -> value + " * " + type.unitNanos();
            default ->
                "CASE WHEN " + value + " IS NOT NULL THEN '[' || coalesce(array_to_string(list_transform(" + value
                        + ", lambda e: " + text(type.element(), "e") + "), ','), '') || ']' END";
        };
        return "coalesce((" + expression + ")::VARCHAR, 'null')";
    }

    /** A row group is held in memory while it is written, and by other engines while it is read. */
    @ParameterizedTest
    @CsvSource({"300, long, 20000", "1, string, 20000", "1, symbol, 20000"})
    void rowGroupsOfWideTablesAndLongValuesStaySmall(int columns, String type, int rows, @TempDir Path folder)
            throws SQLException {
        Assembly assembly = Assembly.builder("large", folder)
                .journalSync("none")
                .table("t", table -> {
                    table.column("day", "date").partitionBy("day");
                    IntStream.range(0, columns).forEach(c -> table.column("c" + c, type));
                })
                .tier("hot", tier -> tier.retainRows(1))
                .tier("cold", tier -> tier.objectFolder("cold"))
                .build();
        Random random = new Random(1);
        try (Database database = Database.open(assembly)) {
            try (RowWriter writer = database.writer("t")) {
                for (int row = 0; row < rows; row++) {
                    for (int c = 0; c < columns; c++) {
                        writer.set("c" + c, type.equals("long") ? (Object) random.nextLong() : row + "x".repeat(2400));
                    }
                    writer.set("day", LocalDate.of(2026, 1, 5)).endRow();
                }
            }
            database.endOfDay();
            database.migrate();
        }
        String object = "'" + folder.resolve("cold/t/*/*.parquet") + "'";
        assertThat(DuckDb.rows(
                        "SELECT max(row_group_bytes) < 24e6, sum(total_uncompressed_size) > 48e6 FROM parquet_metadata("
                                + object + ")"))
                .containsExactly("true true");
        assertThat(DuckDb.rows("SELECT count(DISTINCT c0) FROM " + object)).containsExactly(Integer.toString(rows));
    }
}
