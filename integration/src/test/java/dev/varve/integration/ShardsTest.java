package dev.varve.integration;

import static dev.varve.integration.Served.soon;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cli.Main;
import dev.varve.daemon.gateway.Addresses;
import dev.varve.servers.S3Server;
import dev.varve.testkit.TestDaemon;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Daemons that share a real Kafka topic and a real bucket, behind a gateway. */
class ShardsTest extends ClusterTest {
    private static final int PARTITIONS = 5;

    private static final String ASSEMBLY = """
            name: ticks
            labels: {shard: "${SHARD}"}
            bus:
              stream:
                protocol: kafka
                nodes: ["${KAFKA}"]
                topics: {trades: trade, firms: firm}
                share: {index: "${SHARD}", count: 2}
            mounts:
              idb: {type: local, partition: ordinal, baseURI: db/idb}
              hdb: {type: local, partition: date, baseURI: db/hdb}
            elements:
              sm:
                tiers:
                  - {name: idb, mount: idb, schedule: {freq: 0D00:00:00.500}}
                  - {name: hot, mount: hdb, retain: {rows: 1000}}
                  - {name: cold, mount: hdb, store: "s3://shared/ticks/${DAEMON}", inventory: {enabled: true}}
            """ + Cluster.TABLES;

    private static Topics topics;
    private static S3Server s3;

    private final RandomTrades trades = new RandomTrades(new Random(Long.getLong("varve.seed", 1)));

    @BeforeAll
    static void startServers() throws Exception {
        CompletableFuture<S3Server> starting = CompletableFuture.supplyAsync(S3Server::start);
        topics = Topics.start();
        s3 = starting.get();
    }

    @AfterAll
    static void stopServers() {
        topics.close();
        s3.close();
    }

    /** The daemons are found by a name that has three addresses. Shard 0 has two, and shard 1 has one. */
    @Test
    void threeDaemonsAnswerAsOneDatabaseUntilAShardHasNone() throws Exception {

        topics.create("trades", PARTITIONS);
        topics.create("firms", 2);
        s3.createBucket("shared");
        Map<String, String> common = new HashMap<>(s3.environment());
        common.put("KAFKA", topics.server().address());
        Client whole = cluster.daemon("whole", "");
        String port = freePort();
        try (TestDaemon first = launch("127.0.0.1", port, 0, common);
                TestDaemon second = launch("127.0.0.2", port, 0, common);
                TestDaemon third = launch("127.0.0.3", port, 1, common);
                Child front = gateway(port)) {
            Client gateway = served(front);
            for (String sym : RandomTrades.SYMBOLS.subList(1, 6)) {
                String firm = "{\"sym\":\"" + sym + "\",\"sector\":\"" + trades.pick(List.of("mines", "banks")) + "\"}";
                topics.send(new ProducerRecord<>("firms", sym.length() % 2, null, firm.getBytes(UTF_8)));
                whole.post("/publish/firm", firm).ok();
            }
            List<Client> daemons = List.of(Client.of(first), Client.of(second), Client.of(third));

            for (int round = 0; round < 2; round++) {
                feed(whole);
                soon().until(() -> daemons.get(0).stored() == daemons.get(1).stored()
                        && daemons.get(0).stored() + daemons.get(2).stored() == whole.stored() + 5);
                compare(gateway, whole, 30);
                CompletableFuture<?> ending = CompletableFuture.runAsync(
                        () -> daemons.forEach(daemon -> daemon.post("/eod").ok()));
                do {
                    compare(gateway, whole, 1);
                } while (!ending.isDone());
                ending.get();
            }
            assertThat(daemons)
                    .allSatisfy(daemon -> assertThat(daemon.metric("varve_tier_rows{tier=\"cold\"}"))
                            .isPositive());
            assertThat(daemons)
                    .allSatisfy(daemon -> assertThat(daemon.metric("varve_query_seconds_count{outcome=\"completed\"}"))
                            .isPositive());
            assertThat(gateway.rows("{'table':'firm'}")).hasSize(5);

            CompletableFuture<?> killing = CompletableFuture.runAsync(first::kill);
            compare(gateway, whole, 30);
            killing.get();
            compare(gateway, whole, 5);

            second.kill();
            assertThat(refusal(gateway, "", 503))
                    .startsWith("shard ticks (shard=0) cannot be read")
                    .contains("127.0.0.1:" + port, "127.0.0.2:" + port);
            assertThat(sizes(gateway, ",'labels':{'shard':'1'}")).isNotEmpty().isEqualTo(sizes(daemons.get(2), ""));
            assertThat(front.terminate().code()).isZero();
        }
    }

    @Test
    void aShareIsNeverChangedOrLeftOutOrTakenForAReplicas() throws Exception {

        topics.create("shares", 2);
        String assembly = "name: ticks\nlabels: {shard: %s}\nbus: {stream: {protocol: kafka, nodes: ['"
                + topics.server().address() + "'], topics: {shares: note}, share: {index: %d, count: 3}}}\n"
                + Cluster.TABLES;
        topics.send(new ProducerRecord<>("shares", 0, null, "{\"text\":\"zero\"}".getBytes(UTF_8)));
        topics.send(new ProducerRecord<>("shares", 1, null, "{\"text\":\"one\"}".getBytes(UTF_8)));
        Client zero = cluster.daemon("zero", assembly.formatted("a", 0), null, null, 0);
        Client two = cluster.daemon("two", assembly.formatted("b", 2), null, null, 0);
        Client one = cluster.daemon("one", assembly.formatted("b", 1), null, null, 0);
        soon().until(() -> zero.stored() == 1 && one.stored() == 1);

        assertThat(refusal(cluster.gateway(zero, two), "", 503))
                .contains("no known daemon takes share 1 of 3 of shares");
        assertThat(refusal(cluster.gateway(zero, one, two), "", 503))
                .contains("share 1 of 3", "share 2 of 3", "labels are equal");

        topics.admin()
                .createPartitions(Map.of("shares", NewPartitions.increaseTo(4)))
                .all()
                .get();
        topics.send(new ProducerRecord<>("shares", 2, null, "{\"text\":\"two\"}".getBytes(UTF_8)));
        topics.send(new ProducerRecord<>("shares", 3, null, "{\"text\":\"three\"}".getBytes(UTF_8)));
        soon().until(() -> zero.stored() == 2 && two.stored() == 1);
        assertThat(zero.column("note", "text")).containsExactly("three", "zero");
        assertThat(one.column("note", "text")).containsExactly("one");

        cluster.stop(one);
        Client changed = cluster.daemon("one", assembly.formatted("b", 0), null, null, 0);
        soon().until(() -> changed.get("/health").status() == 503);
        assertThat(changed.ingest().get("cause").asText()).contains("has taken share 1 of 3", "now says share 0 of 3");
        assertThat(changed.stored()).isEqualTo(1);
    }

    @Test
    void aTopicThatAllReadGivesShardedRowsOnceAndTellsWhichCopyIsBehind() throws Exception {
        topics.create("mixed", 2);
        String assembly = "name: ticks\nlabels: {shard: %d}\nbus: {stream: {protocol: kafka, nodes: ['"
                + topics.server().address() + "'], topics: {mixed: firm}, share: {index: %<d, count: 2}}}\n"
                + Cluster.TABLES;
        ProducerRecord<byte[], byte[]> note =
                new ProducerRecord<>("mixed", 1, null, "{\"text\":\"once\"}".getBytes(UTF_8));
        note.headers().add("table", "note".getBytes(UTF_8));
        topics.send(note);
        topics.send(new ProducerRecord<>(
                "mixed",
                1,
                null,
                "[{\"sym\":\"A\",\"sector\":\"old\"},{\"sym\":\"A\",\"sector\":\"old\"}]".getBytes(UTF_8)));
        Client zero = cluster.daemon("zero", assembly.formatted(0), null, null, 0);
        Client one = cluster.daemon("one", assembly.formatted(1), null, null, 0);
        Client gateway = cluster.gateway(zero, one);
        soon().until(() -> zero.column("firm", "sector").size() == 1
                && one.column("firm", "sector").size() == 1);
        assertThat(gateway.column("note", "text")).containsExactly("once");

        cluster.stop(one);
        Client stalled = cluster.daemon("one", "shard: 1");
        Client second = cluster.gateway(Addresses.listed(List.of(zero.url(), stalled.url())), OptionalInt.of(2));
        topics.send(new ProducerRecord<>("mixed", 0, null, "{\"sym\":\"A\",\"sector\":\"new\"}".getBytes(UTF_8)));
        soon().until(() -> zero.column("firm", "sector").equals(List.of("new")));
        zero.post("/eod").ok();
        assertThat(stalled.column("firm", "sector")).containsExactly("old");
        for (int turn = 0; turn < 8; turn++) {
            assertThat(second.column("firm", "sector")).containsExactly("new");
        }
    }

    /** A symbol keeps to one partition, as with a key. */
    private void feed(Client whole) throws Exception {
        for (int message = 0; message < 40; message++) {
            int symbol = trades.random().nextInt(RandomTrades.SYMBOLS.size());
            String rows = Stream.generate(() -> trades.row(RandomTrades.SYMBOLS.get(symbol)))
                    .limit(50)
                    .collect(joining());
            topics.send(new ProducerRecord<>("trades", symbol % PARTITIONS, null, rows.getBytes(UTF_8)));
            whole.post("/publish/trade", rows).ok();
        }
    }

    private void compare(Client gateway, Client whole, int queries) {
        for (int query = 0; query < queries; query++) {
            RandomTrades.Asked asked = trades.query();
            RandomTrades.assertAgree(gateway.rows(asked.json()), whole.rows(asked.json()), asked);
        }
    }

    private TestDaemon launch(String host, String port, int shard, Map<String, String> common) throws IOException {
        Path home = Files.createDirectories(folder.resolve(host));
        Files.writeString(home.resolve("assembly.yaml"), ASSEMBLY);
        Map<String, String> environment = new HashMap<>(common);
        environment.putAll(Map.of("SHARD", Integer.toString(shard), "DAEMON", host));
        return TestDaemon.in(home)
                .environment(environment)
                .flags("--host", host, "--port", port)
                .launch();
    }

    private Child gateway(String port) throws IOException {
        Path hosts = Files.writeString(
                folder.resolve("hosts"), "127.0.0.1 localhost\n127.0.0.1 ticks\n127.0.0.2 ticks\n127.0.0.3 ticks\n");
        List<String> flags = Stream.concat(Child.ARROW_FLAGS.stream(), Stream.of("-Djdk.net.hosts.file=" + hosts))
                .toList();
        return new Child(
                folder,
                Map.of("GATEWAY_HTTP_PORT", "0", "GATEWAY_QIPC_PORT", "0"),
                Child.command(flags, Main.class, "gateway", "--dns", "ticks:" + port, "--shards", "2"));
    }

    private static Client served(Child gateway) throws IOException {
        soon().until(() -> {
            gateway.requireRunning();
            return !gateway.lines().isEmpty();
        });
        return new Client(URI.create(gateway.lines().get(0).replaceFirst(".* at (\\S+) .*", "$1")));
    }

    private static String freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return Integer.toString(socket.getLocalPort());
        }
    }
}
