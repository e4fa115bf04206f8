package dev.varve.integration;

import static dev.varve.integration.Served.ids;
import static dev.varve.integration.Served.soon;
import static dev.varve.integration.Served.tide;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dev.varve.disk.Folders;
import dev.varve.disk.LocalDisk;
import dev.varve.servers.S3Server;
import dev.varve.testkit.TestDaemon;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A primary's process is killed under load, and its folder removed. Its object tier and its archive are in S3. */
class MachineLossTest {
    private static final int BATCH_ROWS = 5;
    private static final String TOKEN = "token-of-an-admin";
    private static final String ASSEMBLY = Served.TABLES + """
            mounts:
              idb: {type: local, partition: ordinal, baseURI: db/idb}
              hdb: {type: local, partition: date, baseURI: db/hdb}
            elements:
              sm:
                journal: {archive: "s3://harbour/${RUN}/journal"}
                tiers:
                  - {name: idb, mount: idb, schedule: {freq: 1 second}}
                  - {name: hot, mount: hdb, retain: {rows: 1}}
                  - {name: cold, mount: hdb, store: "s3://harbour/${RUN}/db", inventory: {enabled: true}}
            """;

    private static S3Server s3;

    @TempDir
    private Path folder;

    private final Map<String, String> environment = new HashMap<>();
    private final AtomicLong acknowledged = new AtomicLong();

    @BeforeAll
    static void startS3() {
        s3 = S3Server.start();
        s3.createBucket("harbour");
    }

    @AfterAll
    static void stopS3() {
        s3.close();
    }

    @BeforeEach
    void configure() {
        environment.putAll(s3.environment(s3.endpoint()));
        environment.putAll(Map.of(
                "RUN", UUID.randomUUID().toString(), "VARVE_TOKENS", "admin:" + TOKEN, "VARVE_FOLLOW_TOKEN", TOKEN));
    }

    @Test
    void aPromotedReplicaHoldsAnExactPrefixOfTheBatches() throws Exception {
        Path home = machine("primary");
        Path spare = machine("replica");
        long seen;
        try (TestDaemon primary = TestDaemon.in(home).environment(environment).start()) {
            Client client = Client.of(primary).as(TOKEN);
            CompletableFuture<?> load = load(client);
            String[] follow = {"--follow", Client.of(primary).url().toString()};
            try (TestDaemon replica =
                    TestDaemon.in(spare).environment(environment).flags(follow).start()) {
                awaitBatches(replica, acknowledged.get() + 10);
                assertThat(Client.of(replica)
                                .as(TOKEN)
                                .post("/publish/tide", tide(0))
                                .refusal(403))
                        .contains("read-only");
            }
            client.post("/eod").ok();
            try (TestDaemon replica =
                    TestDaemon.in(spare).environment(environment).flags(follow).start()) {
                Client reader = Client.of(replica).as(TOKEN);
                seen = awaitBatches(replica, acknowledged.get() + 10);
                assertThat(reader.get("/status").ok().at("/replica/state").asText())
                        .isEqualTo("following");
                assertThat(reader.metric("varve_replica_lag")).isNotNegative();

                lose(primary, home, load);
                soon().until(() ->
                        reader.get("/status").ok().at("/replica/state").asText().equals("connecting"));
                assertThat(reader.metric("varve_replica_lag_seconds")).isPositive();
                assertThat(Child.varve(spare, environment, "promote").err()).contains("stop it first");
                assertThat(replica.stop()).isZero();
            }
        }
        assertThat(Child.varve(spare, environment, "run", "--port", "0").err()).contains("varve promote");
        assertThat(Child.varve(spare, environment, "promote").output()).startsWith("promoted at position");

        requirePrefixThatGoesOn(spare, seen);
    }

    @Test
    void aSnapshotAndTheArchiveHoldAnExactPrefixOfTheBatches() throws Exception {
        Path home = machine("primary");
        Path spare = machine("spare");
        long archived;
        try (TestDaemon primary = TestDaemon.in(home).environment(environment).start()) {
            Client client = Client.of(primary).as(TOKEN);
            CompletableFuture<?> load = load(client);
            Child.varve(home, environment, "snapshot", "../snapshot").output();
            Files.writeString(home.resolve("gusts.csv"), "time,mast,id\n2026-03-02,top,0\n2026-03-02,top,1\n");
            Child.varve(home, environment, "load", "gust", "gusts.csv").output();
            client.post("/delete", "{'table':'gust','filter':[['=','id',1]]}").ok();
            archived = acknowledged.get();
            client.post("/eod").ok();
            List<Path> closed = journalFiles(home);
            soon().until(() -> closed.stream().allMatch(Files::notExists));
            lose(primary, home, load);
        }
        assertThat(Child.varve(spare, environment, "restore", "../snapshot", "--take-over", "--until", "end")
                        .output())
                .startsWith("restored to position");

        assertThat(Child.varve(spare, environment, "query", "gust", "--select", "id", "--format", "csv")
                        .output())
                .isEqualTo("id\n0\n");
        requirePrefixThatGoesOn(spare, archived);
    }

    /** The publisher goes on from the number that the new primary tells it. */
    private void requirePrefixThatGoesOn(Path home, long leastBatches) throws Exception {
        try (TestDaemon primary = TestDaemon.in(home).environment(environment).start()) {
            Client client = Client.of(primary).as(TOKEN);
            long batches = client.post("/publish/tide?publisher=feed&seq=999999999", tide(0))
                            .json()
                            .get("seq")
                            .asLong()
                    + 1;
            System.out.println(batches + " of " + acknowledged + " batches");
            assertThat(batches).isBetween(leastBatches, acknowledged.get() + 1);
            publish(client, batches).ok();
            client.post("/eod").ok();
            assertIterableEquals(ids(0, (batches + 1) * BATCH_ROWS), client.column("tide", "id"));
        }
        assertThat(Child.varve(home, environment, "verify").output()).startsWith("intact");
    }

    /** Returns once some rows are in S3, and goes on until the daemon has gone. */
    private CompletableFuture<?> load(Client client) {
        CompletableFuture<?> load = CompletableFuture.runAsync(
                () -> {
                    while (true) {
                        publish(client, acknowledged.get()).ok();
                        acknowledged.incrementAndGet();
                        LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
                    }
                },
                task -> new Thread(task).start());
        soon().until(() -> acknowledged.get() > 10);
        assertThat(client.post("/eod").ok().at("/tiers/3/rows").asLong()).isPositive();
        return load;
    }

    private static Client.Reply publish(Client client, long batch) {
        return client.post(
                "/publish/tide?publisher=feed&seq=" + batch,
                LongStream.range(batch * BATCH_ROWS, (batch + 1) * BATCH_ROWS)
                        .mapToObj(id -> tide("2026-03-0" + (1 + id % 2) + "T10:00", id))
                        .collect(joining()));
    }

    /** Whenever it is asked, it has whole batches from the first on. */
    private static long awaitBatches(TestDaemon replica, long least) {
        return soon().until(
                        () -> {
                            List<String> ids = Client.of(replica).as(TOKEN).column("tide", "id");
                            assertIterableEquals(ids(0, ids.size() - ids.size() % BATCH_ROWS), ids);
                            return (long) ids.size() / BATCH_ROWS;
                        },
                        batches -> batches >= least);
    }

    private static void lose(TestDaemon primary, Path home, CompletableFuture<?> load) {
        assertThat(load).isNotDone();
        primary.kill();
        assertThatThrownBy(load::join).hasCauseInstanceOf(UncheckedIOException.class);
        Folders.deleteTree(new LocalDisk(), home);
    }

    private static List<Path> journalFiles(Path home) throws IOException {
        try (Stream<Path> files = Files.list(home.resolve("db/idb/journal"))) {
            return files.filter(file -> file.toString().endsWith(".journal")).toList();
        }
    }

    private Path machine(String name) throws IOException {
        return Files.writeString(Files.createDirectory(folder.resolve(name)).resolve("assembly.yaml"), ASSEMBLY)
                .getParent();
    }
}
