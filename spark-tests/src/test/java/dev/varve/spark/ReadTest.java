package dev.varve.spark;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.Filter;
import dev.varve.Query;
import dev.varve.servers.AzureServer;
import dev.varve.servers.ObjectServer;
import dev.varve.servers.S3Server;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class ReadTest extends SparkCase {
    private static final String TIERS = TABLES + """
            mounts:
              idb: {type: local, partition: ordinal, baseURI: db/idb}
              hdb: {type: local, partition: date, baseURI: db/hdb}
            elements:
              sm:
                tiers:
                  - {name: idb, mount: idb}
                  - {name: hot, mount: hdb, retain: {time: 1 day}}
                  - {name: warm, mount: hdb, store: db/warm, compression: {algorithm: zstd}, retain: {time: 1 day}}
                  - {name: cold, mount: hdb, store: "STORE://bucket/db", inventory: {location: db/inventory.tgz}}
            """;

    private static final Clock NOW = Clock.fixed(DAY.plus(Duration.ofHours(3 * 24 + 12)), ZoneOffset.UTC);

    @Test
    void twoExecutorsReadEveryTierAsTheEngineDoes() throws IOException {
        try (S3Server s3 = S3Server.start();
                Database db = tiered(s3, "s3")) {
            assertThat(db.status().tiers())
                    .allSatisfy(tier -> assertThat(tier.rows()).as(tier.name()).isPositive());
            Function<String, DataFrameReader> exact =
                    table -> reader(table).options(variables(s3)).option("nanos", "long");

            for (String table : List.of("trade", "last")) {
                assertThat(rows(exact.apply(table).load()))
                        .containsExactlyInAnyOrderElementsOf(rows(db, Query.from(table)));
            }
            Dataset<Row> trades = exact.apply("trade").load();
            assertThat(tasks(trades))
                    .as("one for each segment, and the stream's")
                    .isEqualTo(5);
            assertThat(tasks(exact.apply("last").load()))
                    .as("one for each date")
                    .isEqualTo(3);
            assertThat(trades.count()).isEqualTo(500);
            assertThat(rows(exact.apply("last").load().where("size < 40")))
                    .as("a replaced row does not come back")
                    .isEmpty();
            assertThat(rows(trades.groupBy("sym").agg(Map.of("size", "sum"))))
                    .containsExactlyInAnyOrderElementsOf(
                            rows(db, Query.from("trade").groupBy("sym").aggregate("sum", "sum", "size")));
            assertThat(exact.apply("trade").option("tiers", "warm, cold").load().count())
                    .isEqualTo(200);
            assertThat(trades.javaRDD().mapPartitions(OnExecutors.processId()).collect().stream()
                            .distinct())
                    .hasSize(2)
                    .doesNotContain(ProcessHandle.current().pid());

            assertThat(rows(exact.apply("trade")
                            .option("path", "s3://bucket/db/inventory.tgz")
                            .load()))
                    .hasSize(100)
                    .containsExactlyInAnyOrderElementsOf(
                            rows(db, Query.from("trade").before(DAY.plus(Duration.ofDays(1)))));
        }
    }

    @Test
    void azureIsReadFromItsInventoryAlone() throws IOException {
        try (AzureServer azure = AzureServer.start()) {
            tiered(azure, "ms").close();

            assertThat(reader("trade")
                            .options(variables(azure))
                            .option("path", "ms://bucket/db/inventory.tgz")
                            .load()
                            .where("size >= 10")
                            .count())
                    .isEqualTo(90);
        }
    }

    /** Spark's own answer, from rows that it has cached, is the oracle. */
    @Test
    void pushedFiltersLoseNoRows() throws IOException {
        try (Database db = Database.open(assembly(TABLES))) {
            append(db, "trade", 0, 0, 200);
            append(db, "trade", 1, 0, 200);
            db.endOfDay();
        }
        Dataset<Row> trades = reader("trade").load();
        Dataset<Row> plain = spark.createDataFrame(trades.collectAsList(), trades.schema());
        String micro = "timestamp'2026-01-05 00:00:00.000002'";
        List<String> pushed = List.of(
                "time = " + micro,
                "time > " + micro,
                "time <= " + micro + " or size in (1199, 7)",
                "not (time in (" + micro + ", timestamp'2026-01-06')) and time < timestamp'2026-01-06 00:00:00.000001'",
                "sym like 'A%' and price <> 1.5d",
                "not (sym = 'A' and price > 1d)",
                "sym is null or not (price <=> 0.25d)",
                "sym > 'A' and sym like '%B'",
                "not (size % 2 = 0 or size > 50)");

        for (String filter : Stream.concat(
                        pushed.stream(), Stream.of("sym > '' and price < double('NaN')", "sym like 'B*%'"))
                .toList()) {
            assertThat(rows(trades.where(filter).select("size")))
                    .as(filter)
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(
                            rows(plain.where(filter).select("size")));
        }
        for (String filter : List.of(pushed.get(0), pushed.get(4), pushed.get(8))) {
            Dataset<Row> filtered = trades.where(filter).select("size");
            filtered.collectAsList();
            assertThat(filtered.queryExecution()
                            .executedPlan()
                            .collectLeaves()
                            .head()
                            .metrics()
                            .apply("numOutputRows")
                            .value())
                    .as(filter)
                    .isBetween(1L, 200L);
        }
        assertThat(tasks(trades.where("time >= timestamp'2026-01-06'"))).isEqualTo(1);
        assertThat(trades.select("price")
                        .queryExecution()
                        .executedPlan()
                        .collectLeaves()
                        .head())
                .satisfies(scan -> {
                    assertThat(scan.supportsColumnar()).isTrue();
                    assertThat(scan.schema().fieldNames()).containsExactly("price");
                });
    }

    @Test
    void aFrameKeepsItsVersionWhileTheFilesAreReplaced() throws IOException {
        try (Database db = Database.open(assembly(TABLES))) {
            append(db, "trade", 0, 0, 10);
            db.endOfInterval();
            append(db, "trade", 0, 10, 20);
            List<List<Object>> then = rows(db, Query.from("trade"));
            Dataset<Row> pinned = reader("trade").option("nanos", "long").load();

            append(db, "trade", 0, 20, 30);
            db.endOfDay();
            db.delete(Query.from("trade").where(Filter.less("size", 5)));

            assertThat(rows(pinned)).containsExactlyInAnyOrderElementsOf(then);
            assertThat(reader("trade").load().count()).isEqualTo(25);
        }
    }

    @Test
    void mistakesAreNamed() throws IOException {
        assembly(TABLES);

        assertThatThrownBy(() -> reader("trades").load()).hasMessageContainingAll("'trades'", "'trade'");
        assertThatThrownBy(() -> reader("trade").option("nano", "long").load())
                .hasMessageContainingAll("'nano'", "'nanos'");
        assertThatThrownBy(() -> reader("trade").option("tiers", "cold").load()).hasMessageContaining("no tier 'cold'");
        assertThatThrownBy(() ->
                        spark.read().format("varve").option("table", "trade").load())
                .hasMessageContaining("needs the option path");
    }

    /** Three dates: in the bucket, compressed, and in the hot tier, an ordinal and the stream. */
    private Database tiered(ObjectServer server, String scheme) throws IOException {
        server.createBucket("bucket");
        assembly(TIERS.replace("STORE", scheme));
        Consumer<Assembly.TableBuilder> columns = table -> table.column("time", "timestamp")
                .column("sym", "symbol")
                .column("price", "float")
                .column("size", "long")
                .partitionBy("time");
        Assembly same = Assembly.builder("ticks", folder.resolve("db"))
                .table("trade", columns.andThen(table -> table.sortBy("sym", "time")))
                .table("last", columns.andThen(table -> table.primaryKey("sym")))
                .tier("hot", tier -> tier.retainTime(Duration.ofDays(1)))
                .tier("warm", tier -> tier.store("warm").compression("zstd").retainTime(Duration.ofDays(1)))
                .tier("cold", tier -> tier.store(scheme + "://bucket/db").inventory("db/inventory.tgz"))
                .environment(server.environment())
                .build();
        Database db = Database.open(same, NOW);
        Consumer<int[]> both =
                part -> List.of("trade", "last").forEach(table -> append(db, table, part[0], part[1], part[1] + 100));
        IntStream.range(0, 3).forEach(day -> both.accept(new int[] {day, 0}));
        db.endOfDay();
        db.migrate();
        both.accept(new int[] {2, 100});
        db.endOfInterval();
        both.accept(new int[] {2, 200});
        return db;
    }

    private static Map<String, String> variables(ObjectServer server) {
        return server.environment().entrySet().stream()
                .collect(toMap(variable -> "env." + variable.getKey(), Map.Entry::getValue));
    }
}
