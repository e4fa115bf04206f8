package dev.varve.spark;

import dev.varve.Database;
import dev.varve.Query;
import dev.varve.RowCursor;
import dev.varve.RowWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test an assembly, and the means to hold Spark's rows against the engine's. */
abstract class SparkCase {
    static final String TABLES = """
            name: ticks
            tables:
              trade:
                prtnCol: time
                sortColsDisk: [sym, time]
                columns:
                  - {name: time, type: timestamp}
                  - {name: sym, type: symbol, attrDisk: parted}
                  - {name: price, type: float}
                  - {name: size, type: long}
              last:
                prtnCol: time
                primaryKeys: [sym]
                columns:
                  - {name: time, type: timestamp}
                  - {name: sym, type: symbol}
                  - {name: price, type: float}
                  - {name: size, type: long}
            """;

    static final Instant DAY = Instant.parse("2026-01-05T00:00:00Z");

    @TempDir
    Path folder;

    final SparkSession spark = SparkCluster.session();

    Path assembly(String text) throws IOException {
        return Files.writeString(folder.resolve("assembly.yaml"), text);
    }

    DataFrameReader reader(String table) {
        return spark.read()
                .format("varve")
                .option("table", table)
                .option("path", folder.resolve("assembly.yaml").toString());
    }

    DataFrameWriter<Row> writer(Dataset<Row> rows, String table) {
        return rows.write()
                .format("varve")
                .mode(SaveMode.Append)
                .option("table", table)
                .option("path", folder.resolve("assembly.yaml").toString());
    }

    /** Rows of one date, at times that have nanoseconds. Each has a size of its own. */
    static void append(Database db, String table, int day, int from, int to) {
        try (RowWriter rows = db.writer(table)) {
            for (int n = from; n < to; n++) {
                rows.set("time", DAY.plus(Duration.ofDays(day)).plusNanos(n * 400L))
                        .set(
                                "sym",
                                n % 11 == 0
                                        ? null
                                        : List.of("A", "B*", "é", "AB").get(n % 4))
                        .set("price", n % 7 == 0 ? null : (Object) (n % 13 / 4.0))
                        .set("size", day * 1000L + n)
                        .endRow();
            }
        }
    }

    static List<List<Object>> rows(Dataset<Row> rows) {
        return rows.collectAsList().stream()
                .map(row -> IntStream.range(0, row.size()).mapToObj(row::get).toList())
                .toList();
    }

    /** With instants as nanoseconds. */
    static List<List<Object>> rows(Database db, Query query) {
        List<List<Object>> rows = new ArrayList<>();
        try (RowCursor cursor = db.cursor(query)) {
            while (cursor.next()) {
                rows.add(IntStream.range(0, cursor.columnNames().size())
                        .mapToObj(c ->
                                cursor.value(c) instanceof Instant ? (Object) cursor.longValue(c) : cursor.value(c))
                        .map(value -> value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value)
                        .toList());
            }
        }
        return rows;
    }

    List<List<Object>> stored(Query query) {
        try (Database db = Database.openReadOnly(folder.resolve("assembly.yaml"))) {
            return rows(db, query);
        }
    }

    static int tasks(Dataset<Row> rows) {
        return rows.rdd().getNumPartitions();
    }
}
