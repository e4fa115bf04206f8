package dev.varve.integration;

import static dev.varve.integration.Served.ids;
import static dev.varve.integration.Served.soon;
import static dev.varve.integration.Served.tide;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.servers.KafkaServer;
import dev.varve.testkit.TestDaemon;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class KafkaTest extends ServedTest {
    private static final int KILLS = Integer.getInteger("varve.kills", 4);

    private static Topics topics;

    @BeforeAll
    static void startKafka() throws Exception {
        topics = Topics.start();
    }

    @AfterAll
    static void stopKafka() {
        topics.close();
    }

    /** Intervals end several times a second, so that kills fall in writedown as well as in recovery and ingest. */
    @Test
    void eachRowIsStoredOnceThroughKillsAndTheBrokersRestart() throws Exception {
        topics.create("kills", 6);
        String assembly = assembly("topics: {kills: tide}")
                + "elements: {sm: {tiers: [{name: idb, mount: idb, schedule: {freq: 0D00:00:00.300}}]}}\n"
                + "mounts: {idb: {type: local, partition: ordinal, baseURI: db/idb}, hdb: {type: local, partition: date, baseURI: db/hdb}}";
        Files.writeString(folder.resolve("assembly.yaml"), assembly);
        AtomicLong produced = new AtomicLong();
        AtomicReference<Exception> failure = new AtomicReference<>();
        ScheduledExecutorService feed = Executors.newSingleThreadScheduledExecutor();
        Future<?> feeding = feed.scheduleWithFixedDelay(
                () -> {
                    for (int i = 0; i < 10; i++) {
                        long id = produced.getAndIncrement();
                        Future<?> unused = topics.producer()
                                .send(
                                        new ProducerRecord<>("kills", (int) (id % 6), null, tide(id).getBytes(UTF_8)),
                                        (sent, e) -> failure.compareAndSet(null, e));
                    }
                },
                0,
                10,
                TimeUnit.MILLISECONDS);

        Random random = new Random(Long.getLong("varve.seed", 1));
        for (int kill = 0; kill < KILLS; kill++) {
            try (TestDaemon daemon = TestDaemon.in(folder).launch()) {
                if (kill % 4 == 2) {
                    soon().until(() -> daemon.log().contains("event=recovery"));
                } else {
                    Client client = Client.of(daemon);
                    awaitMoreRows(client);
                    if (kill == KILLS / 2 - 1) {
                        topics.server().restart();
                        awaitMoreRows(client);
                    }
                }
                LockSupport.parkNanos(Duration.ofMillis(random.nextInt(600)).toNanos());
                assertThat(daemon.process().isAlive()).as(daemon.log()).isTrue();
            }
        }
        assertThat(feeding).isNotDone();
        feed.shutdown();
        assertThat(feed.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        topics.producer().flush();
        assertThat(failure).hasNullValue();

        Client client = served.start(assembly);
        soon().until(() -> caughtUp(client) && client.stored() >= produced.get());
        assertIterableEquals(ids(0, produced.get()), client.column("tide", "id"));
    }

    @Test
    void messagesOfEveryFormFindTheirTablesAndBadOnesAreSetAside() throws Exception {
        topics.create("gust", 1);
        topics.create("mixed", 1);
        Instant sent = Instant.now().minus(Duration.ofDays(1));
        Client client = served.start(assembly("topics: {mixed: tide, gust: ''}"));
        client.post("/publish/tide", tide(3)).ok();
        byte[] arrow = client.with("Accept", "application/vnd.apache.arrow.stream")
                .post("/data", "{'table':'tide'}")
                .body();
        client.post("/delete", "{'table':'tide','all':true}").ok();

        send("mixed", tide(0), "[" + tide(1) + "," + tide(2) + "]", "{\"id\": ", tide("never", 9));
        topics.send(new ProducerRecord<>("mixed", arrow));
        topics.send(new ProducerRecord<>("mixed", null));
        topics.send(new ProducerRecord<>(
                "mixed", 0, sent.toEpochMilli(), null, new com.kx.c().serialize(0, Kdb.columns(4, 6), false)));
        topics.send(new ProducerRecord<>(
                "mixed", new com.kx.c().serialize(0, new Object[] {"upd", "gust", Kdb.columns(0, 1)}, false)));
        send("gust", "{\"time\":\"2026-03-02\",\"mast\":\"top\",\"id\":1}");
        ProducerRecord<byte[], byte[]> headed = new ProducerRecord<>("gust", tide(6).getBytes(UTF_8));
        headed.headers().add("table", "tide".getBytes(UTF_8));
        topics.send(headed);

        soon().until(() -> client.stored() == 9);
        assertThat(client.column("tide", "id")).isEqualTo(ids(0, 7));
        assertThat(client.column("gust", "id")).isEqualTo(ids(0, 2));
        assertThat(client.rows("{'table':'tide','filter':[['=','id',4]]}")
                        .at("/0/time")
                        .asText())
                .startsWith(sent.toString().substring(0, 11));
        JsonNode letters = client.get("/dead-letters").ok();
        assertThat(letters.findValuesAsText("position"))
                .containsExactly(
                        "topic mixed, partition 0, offset 2",
                        "topic mixed, partition 0, offset 3",
                        "topic mixed, partition 0, offset 5");
        assertThat(letters.get(1).get("cause").asText()).contains("'time'", "never");
        soon().untilAsserted(() -> assertThat(topics.admin()
                        .listConsumerGroupOffsets("varve-harbour")
                        .partitionsToOffsetAndMetadata()
                        .get()
                        .get(new TopicPartition("mixed", 0)))
                .extracting(OffsetAndMetadata::offset)
                .isEqualTo(8L));
    }

    @Test
    void onlyCommittedMessagesAreStoredFromPartitionsOldAndNew() throws Exception {
        topics.create("deals", 1);
        Client client = served.start(assembly("topics: {deals: tide}"));
        try (KafkaProducer<byte[], byte[]> dealer =
                Topics.producer(topics.server(), Map.of("transactional.id", "dealer"))) {
            dealer.initTransactions();
            dealer.beginTransaction();
            dealer.send(new ProducerRecord<>("deals", tide(9).getBytes(UTF_8))).get();
            dealer.abortTransaction();
            dealer.beginTransaction();
            dealer.send(new ProducerRecord<>("deals", tide(0).getBytes(UTF_8))).get();
            dealer.commitTransaction();
        }
        soon().until(() -> client.stored() > 0 && caughtUp(client));
        topics.admin()
                .createPartitions(Map.of("deals", NewPartitions.increaseTo(2)))
                .all()
                .get();
        topics.send(new ProducerRecord<>("deals", 1, null, tide(1).getBytes(UTF_8)));

        soon().until(() -> client.stored() > 1);
        assertThat(client.column("tide", "id")).isEqualTo(ids(0, 2));
    }

    @Test
    void anExpiredOffsetStopsIngestUntilTheLossIsAccepted() throws Exception {
        topics.create("brief", 1);
        send("brief", tide(0));
        Client first = served.start(assembly("topics: {brief: tide}"));
        soon().until(() -> first.stored() == 1);
        served.close();
        send("brief", tide(8), tide(9), tide(1));
        topics.admin()
                .deleteRecords(Map.of(new TopicPartition("brief", 0), RecordsToDelete.beforeOffset(3)))
                .all()
                .get();

        assertThat(causeOfStop(served.start(assembly("topics: {brief: tide}"))))
                .contains("offsets 1 to 2 of brief-0 have expired", "acceptLoss");
        Client accepting = served.start(assembly("topics: {brief: tide}, acceptLoss: true"));
        soon().untilAsserted(() -> assertThat(accepting.column("tide", "id")).isEqualTo(ids(0, 2)));
    }

    @Test
    void theExpiredStartOfAPartitionThatWasAddedIsALoss() throws Exception {
        topics.create("grown", 1);
        Client first = served.start(assembly("topics: {grown: tide}"));
        soon().until(() -> caughtUp(first));
        served.close();
        topics.admin()
                .createPartitions(Map.of("grown", NewPartitions.increaseTo(2)))
                .all()
                .get();
        topics.send(new ProducerRecord<>("grown", 1, null, tide(0).getBytes(UTF_8)));
        topics.admin()
                .deleteRecords(Map.of(new TopicPartition("grown", 1), RecordsToDelete.beforeOffset(1)))
                .all()
                .get();

        assertThat(causeOfStop(served.start(assembly("topics: {grown: tide}")))).contains("of grown-1 have expired");
        Client lacking = served.start(assembly("topics: {grown: tide, absent: tide}"));
        soon().until(() -> lacking.ingest().get("cause").asText().endsWith("there is no topic absent"));
    }

    @Test
    void aTopicThatIsMadeAgainIsNotTakenForTheOld() throws Exception {
        topics.create("again", 1);
        send("again", tide(0));
        Client client = served.start(assembly("topics: {again: tide}"));
        soon().until(() -> client.stored() == 1);
        topics.admin().deleteTopics(List.of("again")).all().get();
        topics.create("again", 1);
        try (KafkaProducer<byte[], byte[]> fresh = Topics.producer(topics.server(), Map.of())) {
            fresh.send(new ProducerRecord<>("again", tide(1).getBytes(UTF_8))).get();
            fresh.send(new ProducerRecord<>("again", tide(2).getBytes(UTF_8))).get();
        }

        assertThat(causeOfStop(client)).contains("deleted and made again");
        assertThat(client.stored()).isOne();
        Client accepting = served.start(assembly("topics: {again: tide}, acceptLoss: true"));
        soon().untilAsserted(() -> assertThat(accepting.column("tide", "id")).isEqualTo(ids(0, 3)));
    }

    @Test
    void aFatalMessageStopsIngestAfterThoseBeforeIt() throws Exception {
        topics.create("strict", 1);
        send("strict", tide(0), "nonsense", tide(1));
        served.environment.put("KXI_RT_EVENT_FATAL", "1");
        Client client = served.start(assembly("topics: {strict: tide}"));

        assertThat(causeOfStop(client)).contains("topic strict, partition 0, offset 1");
        assertThat(client.column("tide", "id")).isEqualTo(ids(0, 1));
    }

    @Test
    void propertiesReachTheClientForSaslOverTlsAndSecretsStayOutOfErrors() throws Exception {
        topics.create("secure", 1);
        send("secure", tide(0));
        String bus = Served.TABLES
                + """
                bus:
                  stream:
                    protocol: kafka
                    topics: {secure: tide}
                    nodes: ["%s"]
                    properties:
                      security.protocol: SASL_SSL
                      ssl.truststore.type: PEM
                      ssl.truststore.location: %s
                      sasl.mechanism: PLAIN
                      sasl.jaas.config: org.apache.kafka.common.security.plain.PlainLoginModule required username="%s" SECRET;
                """.formatted(
                        topics.server().secureAddress(),
                        Files.writeString(
                                folder.resolve("ca.pem"), topics.server().certificate()),
                        KafkaServer.USER);

        for (String wrong : List.of("password=\"hunter2\"", "hunter2")) {
            Client refused = served.start(bus.replace("SECRET", wrong));
            assertThat(soon().until(() -> refused.ingest().get("cause").asText(), cause -> !cause.isEmpty()))
                    .startsWith("Kafka at")
                    .doesNotContain("hunter2");
            assertThat(refused.stored()).isZero();
        }
        Client client = served.start(bus.replace("SECRET", "password=\"" + KafkaServer.PASSWORD + "\""));
        soon().until(() -> client.stored() == 1);
    }

    private static String assembly(String keys) {
        return Served.TABLES + "bus: {stream: {protocol: kafka, nodes: ['"
                + topics.server().address() + "'], " + keys + "}}\n";
    }

    private static void awaitMoreRows(Client client) {
        long before = client.ingest().get("rows").asLong();
        soon().until(() -> client.ingest().get("rows").asLong() > before);
    }

    private static boolean caughtUp(Client client) {
        return client.ingest().get("lag").asText().equals("0");
    }

    private static String causeOfStop(Client client) {
        soon().until(() -> client.get("/health").status() == 503);
        return client.ingest().get("cause").asText();
    }

    private static void send(String topic, String... messages) throws Exception {
        for (String message : messages) {
            topics.send(new ProducerRecord<>(topic, message.getBytes(UTF_8)));
        }
    }
}
