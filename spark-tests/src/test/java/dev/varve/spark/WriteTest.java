package dev.varve.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.Query;
import dev.varve.RowWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.junit.jupiter.api.Test;

class WriteTest extends SparkCase {
    private static final Query SIZES = Query.from("trade").select("size").sortBy("size");

    @Test
    void aTaskThatFailsAfterWritingIsStoredOnce() throws IOException {
        assembly(TABLES);
        Dataset<Row> rows = trades(1_200_000, 2, 2);
        Dataset<Row> flaky = rows.mapPartitions(OnExecutors.failingOnceAtTheEnd(), Encoders.row(rows.schema()));

        writer(flaky, "trade").save();

        assertThat(stored(Query.from("trade")
                        .groupBy("sym")
                        .aggregate("n", "count", "size")
                        .aggregate("sum", "sum", "size")))
                .isEqualTo(rows(rows.groupBy("sym")
                        .agg(
                                org.apache.spark.sql.functions.expr("count(*)"),
                                org.apache.spark.sql.functions.expr("sum(size)"))
                        .orderBy("sym")));
        assertThat(Database.verify(Assembly.read(folder.resolve("assembly.yaml"))))
                .satisfies(verified -> {
                    assertThat(verified.problems()).isEmpty();
                    assertThat(verified.segments()).isEqualTo(2);
                });
        assertThat(folder.resolve("db/hdb/staging")).isEmptyDirectory();
    }

    @Test
    void aJobStoresAllItsRowsOrNone() throws IOException {
        assembly(TABLES);
        writer(trades(4, 2, 4), "trade").option("id", "monday").save();
        writer(trades(4, 2, 4), "trade").option("id", "monday").save();
        assertThatThrownBy(() -> writer(
                                trades(8, 2, 2).selectExpr("if(size = 7, null, time) as time", "sym", "price", "size"),
                                "trade")
                        .save())
                .hasStackTraceContaining("column 'time'");

        assertThat(stored(SIZES)).extracting(row -> row.get(0)).containsExactly(0L, 1L, 2L, 3L);
        assertThat(folder.resolve("db/hdb/staging")).isEmptyDirectory();

        writer(trades(1, 1, 1).selectExpr("size + 10 as size", "time", "sym", "price"), "trade")
                .mode(SaveMode.Overwrite)
                .save();
        assertThat(stored(SIZES))
                .as("overwrite replaces the dates that it has")
                .extracting(row -> row.get(0))
                .containsExactly(2L, 3L, 10L);

        writer(trades(30, 1, 3), "last").save();
        assertThat(stored(Query.from("last").select("size").sortBy("size")))
                .as("the last row of each key")
                .extracting(row -> row.get(0))
                .containsExactly(27L, 28L, 29L);
    }

    @Test
    void everyTypeGoesThroughSqlAndBack() throws IOException {
        Map<String, Object> values = new LinkedHashMap<>();
        values.putAll(Map.of(
                "boolean",
                true,
                "guid",
                new UUID(-1, 7),
                "byte",
                255,
                "short",
                -3,
                "int",
                4,
                "long",
                Long.MIN_VALUE,
                "real",
                0.5f,
                "float",
                0.1,
                "char",
                "é",
                "symbol",
                "a b"));
        values.putAll(Map.of(
                "timestamp",
                DAY.plusNanos(1999),
                "month",
                YearMonth.of(1969, 12),
                "date",
                LocalDate.of(1500, 2, 28),
                "datetime",
                Instant.ofEpochMilli(Long.MAX_VALUE),
                "timespan",
                Duration.ofNanos(-1),
                "minute",
                Duration.ofHours(25),
                "second",
                Duration.ofSeconds(-2),
                "time",
                Duration.ofMillis(3)));
        List.copyOf(values.keySet()).stream()
                .filter(type -> !type.matches("byte|char"))
                .forEach(type -> values.put(type + "s", Arrays.asList(values.get(type), null)));
        values.putAll(Map.of("string", "", "bytes", new byte[] {1, -1}, "mixed", new byte[] {2}));
        String columns = values.keySet().stream()
                .map(type -> "{name: " + type + ", type: " + type + "}")
                .collect(joining(", ", "{type: splayed, columns: [", "]}"));
        Path assembly = assembly("name: all\ntables: {source: " + columns + ", copy: " + columns + "}");
        try (Database db = Database.open(assembly);
                RowWriter rows = db.writer("source")) {
            values.forEach(rows::set);
            rows.endRow();
            rows.endRow();
        }

        spark.sql("create or replace temporary view source using varve options (path '" + assembly
                + "', table 'source', nanos 'long')");
        spark.sql("create table copy using varve options (path '" + assembly + "', table 'copy', nanos 'long')");
        spark.sql("insert into copy select * from source");

        assertThat(stored(Query.from("copy"))).hasSize(2).isEqualTo(stored(Query.from("source")));
        assertThat(spark.sql(
                                "select * from copy where guid = 'ffffffff-ffff-ffff-0000-000000000007' and byte > 200 and month = date'1969-12-01'"
                                        + " and minute >= interval 25 hours and timespan = -1 and real = 0.5f and ints is not null and boolean")
                        .count())
                .isEqualTo(1);
        assertThat(rows(reader("source").load().where("boolean").select("timestamp", "timespan", "date", "second")))
                .containsExactly(List.of(
                        DAY.plusNanos(1000),
                        Duration.ofNanos(-1000),
                        LocalDate.of(1500, 2, 28),
                        Duration.ofSeconds(-2)));
        spark.sql("drop table copy");
        assertThat(stored(Query.from("copy"))).hasSize(2);
    }

    @Test
    void aRunningDaemonCommitsForTheDriver() throws Exception {
        assembly(TABLES);
        assertThat(new ProcessBuilder("tar", "xzf", System.getProperty("varve.tarball"), "--strip-components=1")
                        .directory(folder.toFile())
                        .start()
                        .waitFor())
                .isZero();
        ProcessBuilder command = new ProcessBuilder(folder.resolve("bin/varve").toString(), "run", "--port", "0")
                .directory(folder.toFile())
                .redirectError(folder.resolve("log").toFile());
        command.environment()
                .putAll(Map.of("VARVE_TOKENS", "admin:an-admins-own-token", "JAVA_OPTS", "-XX:TieredStopAtLevel=1"));
        Process daemon = command.start();
        try {
            String url = daemon.inputReader(UTF_8).readLine().replaceFirst(".* ", "");
            Dataset<Row> rows = trades(3, 1, 2);

            assertThatThrownBy(() -> writer(rows, "trade").save())
                    .hasMessageContaining("give its URL in the option daemon");
            assertThatThrownBy(() -> writer(rows, "trade").option("daemon", url).save())
                    .hasMessageContainingAll("401", "VARVE_TOKEN");
            writer(rows, "trade")
                    .option("daemon", url)
                    .option("env.VARVE_TOKEN", "an-admins-own-token")
                    .save();
            assembly(TABLES.replace("sortColsDisk: [sym, time]", "sortColsDisk: [sym, size]"));
            assertThatThrownBy(() -> writer(rows, "trade")
                            .option("daemon", url)
                            .option("env.VARVE_TOKEN", "an-admins-own-token")
                            .save())
                    .hasStackTraceContaining("is not as it was");

            assertThat(stored(SIZES)).extracting(row -> row.get(0)).containsExactly(0L, 1L, 2L);
            assertThat(folder.resolve("db/hdb/staging")).isEmptyDirectory();
        } finally {
            daemon.destroyForcibly().waitFor();
        }
    }

    /** Their sizes count up, and their dates rise. */
    private Dataset<Row> trades(long count, int dates, int partitions) {
        return spark.range(0, count, 1, partitions)
                .selectExpr(
                        "timestamp_seconds(" + DAY.getEpochSecond() + " + id * " + dates + " div " + count
                                + " * 86400 + id % 1000) as time",
                        "concat('S', id % 3) as sym",
                        "id / 4d as price",
                        "id as size");
    }
}
