package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.Filter;
import dev.varve.Query;
import dev.varve.RowCursor;
import dev.varve.RowWriter;
import dev.varve.Status;
import dev.varve.VarveException;
import dev.varve.Verification;
import dev.varve.disk.LocalDisk;
import dev.varve.objects.ObjectStore;
import dev.varve.objects.ObjectStores;
import dev.varve.policy.Store;
import dev.varve.servers.AzureServer;
import dev.varve.servers.FaultyProxy;
import dev.varve.servers.Mishap;
import dev.varve.servers.ObjectServer;
import dev.varve.servers.S3Server;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A database's whole life with a real object server as its last tier. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class CloudTest {
    private static final String BUCKET = "ticks";
    private static final Instant FIRST_DAY = Instant.parse("2026-01-05T00:00:00Z");
    private static final String TOTALS = "count=count(), sum=sum(size)";

    private final Store.Service service;
    private ObjectServer server;
    private FaultyProxy proxy;
    private Path folder;
    private String prefix;

    CloudTest(Store.Service service) {
        this.service = service;
    }

    @BeforeAll
    void start() {
        server = service == Store.Service.S3 ? S3Server.start() : AzureServer.start();
        server.createBucket(BUCKET);
        proxy = FaultyProxy.start(server);
    }

    @AfterAll
    void stop() {
        try (ObjectServer closing = server) {
            Optional.ofNullable(proxy).ifPresent(FaultyProxy::close);
        }
    }

    @BeforeEach
    void reset(@TempDir Path empty) {
        folder = empty;
        prefix = empty.getFileName().toString();
        proxy.reset();
    }

    private String uri(String key) {
        return service.scheme() + "://" + BUCKET + "/" + prefix + key;
    }

    private Map<String, String> environment(int attempts) {
        Map<String, String> variables = new HashMap<>(proxy.environment());
        variables.putAll(
                Map.of("VARVE_OBJSTR_ATTEMPTS", Integer.toString(attempts), "AWS_EC2_METADATA_DISABLED", "true"));
        return variables;
    }

    private Assembly assembly(int attempts) {
        return Assembly.builder("cloud", folder)
                .table(
                        "trade",
                        table -> table.column("time", "timestamp")
                                .column("sym", "symbol")
                                .column("price", "float")
                                .column("size", "long")
                                .partitionBy("time")
                                .sortBy("sym", "time"))
                .table(
                        "last",
                        table -> table.column("time", "timestamp")
                                .column("sym", "symbol")
                                .column("price", "float")
                                .column("size", "long")
                                .partitionBy("time")
                                .primaryKey("sym"))
                .tier("hot", tier -> tier.retainRows(1))
                .tier("warm", tier -> tier.store("warm").compression("lz4").retainRows(1500))
                .tier("cold", tier -> tier.store(uri("")).inventory(prefix + "/inventory/inventory.tgz"))
                .reloadTimeout(Duration.ofMillis(1))
                .environment(environment(attempts))
                .build();
    }

    /** Sizes count from 1, prices do not compress, and there are 100 symbols. */
    private static void append(Database database, String table, int day, int rows) {
        Random random = new Random(day);
        try (RowWriter writer = database.writer(table)) {
            for (long row = 0; row < rows; row++) {
                writer.set("time", FIRST_DAY.plus(Duration.ofDays(day)).plusMillis(row * 50))
                        .set("sym", "S" + row % 100)
                        .set("price", random.nextDouble())
                        .set("size", row + 1)
                        .endRow();
            }
        }
    }

    private static String totals(Database database, Query query) {
        try (RowCursor row = database.cursor(query.aggregate("count", "count").aggregate("sum", "sum", "size"))) {
            assertThat(row.next()).isTrue();
            return row.longValue(0) + " " + row.longValue(1);
        }
    }

    private ObjectStore direct() {
        return ObjectStores.open(new Store.Remote(service, BUCKET, ""), server.environment(), new LocalDisk());
    }

    /** Copies all under the prefix to a folder, once it is seen to be what the inventory lists and some other keys. */
    private Path download(String... others) throws Exception {
        Path copy = Files.createTempDirectory(folder, "bucket");
        List<String> keys = new ArrayList<>();
        try (ObjectStore store = direct()) {
            store.list(prefix + "/", object -> keys.add(object.key()));
            for (String key : keys) {
                Files.createDirectories(copy.resolve(key).getParent());
                Files.write(copy.resolve(key), store.get(key).orElseThrow().bytes());
            }
        }
        String tarball = copy.resolve(prefix + "/inventory/inventory.tgz").toString();
        assertThat(tar("tzf", tarball).lines()).containsExactly("objects.json", "schemas.json", "catalog.bin");
        List<String> expected = new ArrayList<>();
        Stream.concat(Stream.of("varve.stamp", "inventory/inventory.tgz"), Stream.of(others))
                .forEach(key -> expected.add(prefix + "/" + key));
        for (JsonNode object : new ObjectMapper()
                .readTree(tar("xzOf", tarball, "objects.json"))
                .get("objects")) {
            byte[] bytes = Files.readAllBytes(copy.resolve(object.get("key").asText()));
            CRC32C checksum = new CRC32C();
            checksum.update(bytes);
            assertThat(bytes).hasSize(object.get("size").asInt());
            assertThat(Long.parseLong(object.get("crc32c").asText(), 16)).isEqualTo(checksum.getValue());
            expected.add(object.get("key").asText());
        }
        assertThat(keys).containsExactlyInAnyOrderElementsOf(expected);
        return copy.resolve(prefix);
    }

    private String tar(String... arguments) throws Exception {
        return new Child(
                        folder,
                        Map.of(),
                        Stream.concat(Stream.of("tar"), Stream.of(arguments)).toList())
                .finish()
                .output();
    }

    @Test
    void datesMoveOutTakeLateRowsAndAreReadByOthersAndWithoutTheCatalog() throws Exception {
        try (ObjectStore store = direct()) {
            assertThat(store.replace(prefix + "/trade/notes.txt", "theirs".getBytes(UTF_8), null))
                    .isPresent();
        }
        try (Database database = Database.open(assembly(3))) {
            for (int day = 0; day < 3; day++) {
                append(database, "trade", day, 1000);
                append(database, "last", day, 100);
                database.endOfDay();
                database.migrate();
            }
            append(database, "trade", 0, 10);
            append(database, "last", 0, 200);
            database.endOfDay();
            database.migrate();
            database.migrate();
            assertThat(database.status().tiers())
                    .extracting(Status.TierStatus::rows)
                    .containsExactly(0L, 0L, 0L, 1100L, 2210L);
            assertThat(totals(database, Query.from("trade"))).isEqualTo("3010 1501555");
        }
        assertThat(Database.verify(assembly(3)))
                .returns(List.of(), Verification::problems)
                .returns(7L, Verification::segments);

        Path bucket = download("trade/notes.txt");
        assertThat(bucket.resolve("trade/notes.txt")).hasContent("theirs");
        String sql =
                "SELECT prtn_date::VARCHAR, count(*), sum(size) FROM '%s/%s/*/*.parquet' GROUP BY ALL ORDER BY ALL";
        assertThat(DuckDb.rows(sql.formatted(bucket, "trade")))
                .containsExactly("2026-01-05 1010 500555", "2026-01-06 1000 500500");
        assertThat(DuckDb.rows(sql.formatted(bucket, "last")))
                .containsExactly("2026-01-05 100 15050", "2026-01-06 100 5050");

        proxy.reset();
        try (Database reader = Database.openInventory(uri("/inventory/inventory.tgz"), environment(3))) {
            assertThat(proxy.requests()).extracting(FaultyProxy.Request::method).containsOnly("GET");
            assertThat(proxy.requests()).allMatch(request -> request.target().endsWith("inventory.tgz"));
            assertThat(totals(reader, Query.from("trade"))).isEqualTo("2010 1001055");
        }
        Map<String, String> elsewhere = environment(3);
        elsewhere.put("KX_OBJSTR_INVENTORY_FILE", uri("/inventory/inventory.tgz"));
        assertThat(Child.varve(bucket, elsewhere, "query", "trade", "--select", TOTALS, "--format", "csv")
                        .output()
                        .lines())
                .containsExactly("count,sum", "2010,1001055");

        Files.move(folder.resolve("hdb"), folder.resolve("lost"));
        Database.rebuild(assembly(3));
        try (Database database = Database.open(assembly(3))) {
            assertThat(totals(database, Query.from("trade"))).isEqualTo("2010 1001055");
        }
    }

    @Test
    void aLargeDateGoesUpInPartsAndOneSymbolComesBackInAFewRanges() throws Exception {
        int rows = 1_500_000;
        long stored;
        try (Database database = Database.open(assembly(3))) {
            append(database, "trade", 0, rows);
            database.endOfDay();
            proxy.once(request -> request.bodyBytes() > 1 << 20, Mishap.LOSE_REPLY);
            database.migrate();
            stored = database.status().tiers().get(4).bytes();
        }
        assertThat(proxy.requests().stream().filter(request -> request.bodyBytes() > 1 << 20))
                .hasSize(3);
        assertThat(DuckDb.rows("SELECT count(*), sum(size) FROM '" + download() + "/trade/*/*.parquet'"))
                .containsExactly("1500000 1125000750000");

        Query hour =
                Query.from("trade").where(Filter.equal("sym", "S42")).between(FIRST_DAY, FIRST_DAY.plusSeconds(3600));
        for (int most : new int[] {4, 0}) {
            proxy.reset();
            try (Database reader = Database.openReadOnly(assembly(3))) {
                assertThat(totals(reader, hour)).isEqualTo("720 25914960");
            }
            assertThat(proxy.requests()).hasSizeLessThanOrEqualTo(most);
            assertThat(proxy.bytesDown()).isLessThan(stored / 20);
        }
    }

    /** With one attempt for each request, every mishap reaches the engine. */
    @ParameterizedTest
    @EnumSource(names = {"UNAVAILABLE", "LOSE_REPLY"})
    void aMishapAtEachRequestInTurnLosesNothingAndLeavesNothing(Mishap mishap) throws Exception {
        int days = 0;
        try (Database database = Database.open(assembly(1))) {
            for (boolean hit = true; hit; days++) {
                append(database, "trade", days, 2000);
                append(database, "last", 0, 100);
                database.migrate();
                proxy.reset();
                proxy.on(days + 1, mishap);
                database.endOfDay();
                Optional.ofNullable(catchThrowable(database::migrate))
                        .ifPresent(failure -> assertThat(failure)
                                .isInstanceOf(VarveException.class)
                                .hasMessageContaining(prefix));
                hit = proxy.requests().size() > days;
                proxy.heal();
            }
            database.migrate();
            database.migrate();
            assertThat(totals(database, Query.from("trade"))).isEqualTo(2000 * days + " " + 2_001_000L * days);
        }
        assertThat(days).isGreaterThan(10);
        assertThat(DuckDb.rows("SELECT count(*) FROM '" + download() + "/*/*/*.parquet'"))
                .containsExactly(Integer.toString(2000 * days + 100));
    }
}
