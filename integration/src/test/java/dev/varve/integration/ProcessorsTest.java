package dev.varve.integration;

import static dev.varve.integration.Client.json;
import static dev.varve.integration.Served.soon;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.Event;
import dev.varve.Query;
import dev.varve.RowCursor;
import dev.varve.RowWriter;
import dev.varve.Update;
import dev.varve.spi.StreamProcessor;
import dev.varve.testkit.TableAssert;
import dev.varve.testkit.TestDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class ProcessorsTest extends ServedTest {
    static final String ASSEMBLY = """
            name: ticks
            tables:
              trade:
                prtnCol: time
                columns: [{name: time, type: timestamp}, {name: sym, type: symbol}, {name: price, type: float}, {name: size, type: long}]
            sm:
              processors:
                bars: {type: ohlc, source: trade}
                latest: {type: mrvs, source: trade}
                minutes: {type: snap, source: trade}
            """;

    static final String SPY = "    spy: {type: '" + Spy.class.getName()
            + "', source: trade, columns: [{name: kind, type: symbol}, {name: rows, type: long}], primaryKeys: kind}\n";

    private static final String LASTS = "[['time','last','time'],['price','last','price'],['size','last','size']]";

    private final Random random = new Random(Long.getLong("varve.seed", 1));

    /** Counts the rows of each kind of update, and those of history. */
    public static final class Spy implements StreamProcessor {
        static volatile Runnable beforeBatch = () -> {};
        static volatile Runnable afterBatch = () -> {};

        private Context table;

        @Override
        public void start(Context context) {
            table = context;
            count("HISTORY", context.history(Query.from("trade")));
        }

        @Override
        public void batch(Update update) {
            beforeBatch.run();
            count(update.kind().name(), update.rows());
            afterBatch.run();
        }

        private void count(String kind, RowCursor rows) {
            while (rows.next()) {
                table.put(kind, table.get(kind).map(row -> (Long) row.get(1)).orElse(0L) + 1);
            }
        }
    }

    @AfterEach
    void calmTheSpy() {
        Spy.afterBatch = () -> {};
        Spy.beforeBatch = () -> {};
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "primaryKeys: [sym, time]", "primaryKeys: [size]", "sortColsDisk: [size, sym]"})
    void eachBuiltInEqualsItsQueryWhateverHappens(String tableKey) throws IOException {
        String assembly = ASSEMBLY.replace("prtnCol: time", "prtnCol: time\n    " + tableKey);
        Client client = served.start(assembly);
        for (int step = 0, day = 1; step < 60; step++) {
            switch (random.nextInt(12)) {
                case 0 -> client.post("/eoi").ok();
                case 1 -> {
                    client.post("/eod").ok();
                    day++;
                }
                case 2 -> client = served.start(assembly);
                case 3 ->
                    client.post("/delete", "{'table':'trade','filter':[['=','size'," + random.nextInt(9) + "]]}")
                            .ok();
                default -> publish(client, day);
            }
            assertEqualToQueries(client, day);
        }
        assertThat(client.rows("{'table':'latest'}")).isNotEmpty();
    }

    @Test
    void theyAreRebuiltAfterAKillAndByAReader() throws Exception {
        Files.writeString(folder.resolve("assembly.yaml"), ASSEMBLY);
        try (TestDaemon daemon = TestDaemon.in(folder).clock(served.clock).start()) {
            Client client = Client.of(daemon);
            publish(client, 1);
            client.post("/eod").ok();
            publish(client, 2);
            client.post("/eoi").ok();
            publish(client, 2);
            JsonNode bars = client.rows("{'table':'bars'}");
            daemon.kill();

            try (Database reader = Database.openReadOnly(folder.resolve("assembly.yaml"))) {
                TableAssert.of(reader, Query.from("bars")).hasRowCount(bars.size());
            }
            client = Client.of(daemon.start());
            assertThat(client.rows("{'table':'bars'}")).isNotEmpty().containsExactlyInAnyOrderElementsOf(bars);
            assertEqualToQueries(client, 2);
        }
    }

    @Test
    void theManualsProcessorRunsFromItsJar() throws IOException {
        String manual = Files.readString(Child.CHECKOUT.resolve("docs/processors.md"));
        String entry =
                manual.substring(manual.indexOf("    blocks:"), manual.indexOf("```", manual.indexOf("    blocks:")));
        String jar = Jars.of(folder, StreamProcessor.class, "Blocks", Jars.example("processors.md"))
                .toString();
        try (TestDaemon daemon = TestDaemon.of(ASSEMBLY + entry)
                .environment(Map.of("KXI_CUSTOM_FILE", jar))
                .start()) {
            Client client = Client.of(daemon);
            for (long size : new long[] {999, 1000, 5000}) {
                client.post("/publish/trade", Cluster.trade("2026-03-01", "A", 1, size))
                        .ok();
            }

            assertThat(client.rows("{'table':'blocks'}")).isEqualTo(json("[{'sym':'A','count':2}]"));
            client.post("/eod").ok();
            assertThat(client.rows("{'table':'blocks'}")).isEmpty();
        }
    }

    @Test
    void upsertsDeletesAndHistoryReachAPlugIn() throws IOException {
        String assembly = ASSEMBLY.replace("prtnCol: time", "prtnCol: time\n    primaryKeys: [sym]") + SPY;
        Client client = served.start(assembly);
        client.post("/publish/trade", Cluster.trade("2026-03-01", "A", 1, 1)).ok();
        client.post("/eod").ok();
        client = served.start(assembly);
        assertThat(client.column("spy", "kind")).containsExactly("HISTORY");
        client.post("/publish/trade", Cluster.trade("2026-03-02", "A", 1, 2) + Cluster.trade("2026-03-02", "B", 1, 3))
                .ok();
        client.post("/delete", "{'table':'trade','filter':[['=','sym','B']]}").ok();

        assertThat(client.rows("{'table':'spy','sortCols':'kind'}"))
                .isEqualTo(json("[{'kind':'DELETE','rows':1},{'kind':'HISTORY','rows':1},{'kind':'UPSERT','rows':2}]"));
    }

    @Test
    void oneThatHangsOrFailsStopsNothingElseAndIsRebuilt() throws IOException {
        Client client = served.start(ASSEMBLY + SPY);
        CompletableFuture<Void> release = new CompletableFuture<>();
        assertThat(client.rows("{'table':'spy'}")).isEmpty();
        Spy.beforeBatch = () -> {
            release.join();
            throwUndeclared(new IOException("out of sorts"));
        };
        for (int batch = 0; batch < 5; batch++) {
            publish(client, 1);
        }
        client.post("/eoi").ok();
        assertEqualToQueries(client, 1);

        release.complete(null);
        assertThat(client.post("/data", "{'table':'spy'}").text()).contains("'spy' has failed", "out of sorts");
        assertThat(client.get("/status").ok().at("/processors/3/state").asText())
                .isEqualTo("failed");
        assertThat(client.get("/health").status()).isEqualTo(200);
        assertThat(client.get("/subscribe/spy").refusal(503)).contains("out of sorts");
        publish(client, 1);
        calmTheSpy();
        TableAssert.of(served.database(), Query.from("spy"))
                .within(Child.PATIENCE)
                .hasRows("kind,rows\nAPPEND," + client.stored());
    }

    @Test
    void aSubscriberIsToldOfOneThatKeepsFailing() throws Exception {
        Client client = served.start(ASSEMBLY + SPY);
        assertThat(client.rows("{'table':'spy'}")).isEmpty();
        try (EventReader events = EventReader.of(client, "/subscribe/spy")) {
            assertThat(events.next().name()).isEqualTo("subscribed");
            Spy.beforeBatch = () -> {
                throw new IllegalStateException("out of sorts");
            };
            publish(client, 1);
            EventReader.Sent last = events.next();
            assertThat(last.name()).isEqualTo("dropped");
            assertThat(last.data().get("cause").asText()).contains("'spy' has failed", "out of sorts");
        }
    }

    @Test
    void keyedTicksInOrderNeedNoRebuild() throws IOException {
        Client client = served.start(ASSEMBLY.replace("prtnCol: time", "prtnCol: time\n    primaryKeys: [sym, time]"));
        List<Integer> rebuilds = new ArrayList<>();
        for (String seconds : List.of("10", "11 12", "13", "13", "14 14", "15")) {
            assertEqualToQueries(client, 1);
            client.post(
                            "/publish/trade",
                            Stream.of(seconds.split(" "))
                                    .map(second ->
                                            Cluster.trade(date(1) + "T10:00:" + second, "A", random.nextInt(99), 1))
                                    .collect(joining()))
                    .ok();
            assertEqualToQueries(client, 1);
            rebuilds.add(client.get("/status").ok().at("/processors/0/restarts").asInt());
        }
        assertThat(rebuilds).containsExactly(0, 0, 0, 1, 2, 2);
    }

    @Test
    void aTableThatFitsIsRebuiltAndOneThatDidNotRecovers() throws IOException {
        Client client = served.start(ASSEMBLY.replace("sm:\n", "sm:\n  streamBudget: 8 MiB\n"));
        publishSymbols(client, 15_000);
        assertThat(client.rows("{'table':'minutes'}")).hasSize(15_000);
        client.post("/delete", "{'table':'trade','filter':[['=','sym','S0']]}").ok();
        assertThat(client.rows("{'table':'minutes'}")).hasSize(14_999);

        publishSymbols(client, 28_000);
        assertThat(client.post("/data", "{'table':'minutes'}").refusal(503)).contains("outgrown");
        client.post("/eod").ok();
        publishSymbols(client, 1_000);
        soon().untilAsserted(
                        () -> assertThat(client.rows("{'table':'minutes'}")).hasSize(1_000));
    }

    @Test
    void rowsThatExpireLeaveTheMostRecent() throws IOException {
        Client client = served.start("mounts: {hdb: {type: local, partition: date, baseURI: db/hdb}}\n" + ASSEMBLY
                + "  tiers: [{name: all, mount: hdb, retain: {time: 30 days}}]\n");
        client.post(
                        "/publish/trade",
                        Cluster.trade("2026-01-01", "OLD", 1, 1) + Cluster.trade("2026-03-02", "NEW", 1, 1))
                .ok();
        client.post("/eod").ok();
        assertThat(client.column("latest", "sym")).containsExactly("NEW", "OLD");
        served.clock.advance(Duration.ofDays(8));

        soon().untilAsserted(() -> assertThat(client.column("latest", "sym")).containsExactly("NEW"));
    }

    @Test
    void anEndOfDayThatARebuildPassesOverIsStillTold() throws Exception {
        Client client = served.start(ASSEMBLY + SPY);
        CompletableFuture<Void> release = new CompletableFuture<>();
        assertThat(client.rows("{'table':'spy'}")).isEmpty();
        try (EventReader events = EventReader.of(client, "/subscribe/spy")) {
            Spy.beforeBatch = release::join;
            client.post(
                            "/publish/trade",
                            Cluster.trade("2026-03-01", "A", 1, 1) + Cluster.trade("2026-03-01", "B", 1, 1))
                    .ok();
            client.post("/delete", "{'table':'trade','filter':[['=','sym','B']]}")
                    .ok();
            client.post("/eod").ok();
            release.complete(null);

            assertThat(List.of(events.next(), events.next(), events.next()))
                    .map(EventReader.Sent::name)
                    .containsExactly("subscribed", "upsert", "endOfDay");
        }
    }

    @Test
    void mistakesInTheAssemblyAreNamed() {
        String wrong = ASSEMBLY.replace("type: ohlc, source: trade", "type: ohlc, source: trade, price: sym")
                        .replace("type: mrvs", "type: mvrs")
                        .replace("type: snap, source: trade", "type: snap, source: trades")
                + "    trade: {type: snap, source: trade}\n    own: {type: my.Own, source: trade}\n";

        assertThatThrownBy(() -> served.start(wrong))
                .hasMessageContainingAll(
                        "bars.price",
                        "did you mean 'mrvs'",
                        "did you mean 'trade'",
                        "processors.trade",
                        "own.columns",
                        "own.primaryKeys");
    }

    @Test
    void oneThatLeavesItsThreadInterruptedGoesOn() throws IOException {
        Client client = served.start(ASSEMBLY + SPY);
        Spy.afterBatch = () -> Thread.currentThread().interrupt();
        for (int batch = 0; batch < 3; batch++) {
            publish(client, 1);
            soon().untilAsserted(() ->
                    assertThat(client.column("spy", "rows")).containsExactly(Long.toString(client.stored())));
        }
    }

    @Test
    void aRebuildDuringAnEndOfDayLeavesOutTheDayThatHasEnded() throws IOException {
        Assembly assembly = Assembly.read(Files.writeString(folder.resolve("assembly.yaml"), ASSEMBLY));
        AtomicReference<Database> opened = new AtomicReference<>();
        List<Long> counts = new CopyOnWriteArrayList<>();
        try (Database db = Database.open(assembly, served.clock, event -> {
            if (event.kind() == Event.Kind.EOI && event.stage() == Event.Stage.STARTED) {
                Stream.of("bars", "minutes", "latest").forEach(table -> counts.add(count(opened.get(), table)));
            }
        })) {
            opened.set(db);
            try (RowWriter rows = db.writer("trade")) {
                rows.set("time", served.clock.instant()).set("sym", "A").endRow();
            }
            db.endOfDay();
        }
        assertThat(counts).containsExactly(0L, 0L, 1L);
    }

    /** As code in Kotlin or Scala may. */
    @SuppressWarnings("unchecked")
    static <E extends Throwable> void throwUndeclared(Throwable failure) throws E {
        throw (E) failure;
    }

    private static long count(Database db, String table) {
        try (RowCursor rows = db.cursor(Query.from(table))) {
            return Stream.generate(rows::next).takeWhile(more -> more).count();
        }
    }

    /** Times tie and come out of order, and some values are null. */
    private void publish(Client client, int day) {
        client.post(
                        "/publish/trade",
                        Stream.generate(() -> "{'time':'" + date(day) + "T10:0" + random.nextInt(3) + ":"
                                        + (10 + random.nextInt(3))
                                        + "','sym':"
                                        + List.of("'A'", "'B'", "'C'", "null").get(random.nextInt(4)) + ",'price':"
                                        + orNull(random.nextInt(40) / 4.0)
                                        + ",'size':" + orNull(random.nextInt(9)) + "}")
                                .limit(1 + random.nextInt(8))
                                .collect(joining("\n")))
                .ok();
    }

    private static void publishSymbols(Client client, int count) {
        client.post(
                        "/publish/trade",
                        IntStream.range(0, count)
                                .mapToObj(sym -> Cluster.trade("2026-03-01", "S" + sym, 1, 1))
                                .collect(joining()))
                .ok();
    }

    private Object orNull(Object value) {
        return random.nextInt(8) == 0 ? null : value;
    }

    private static LocalDate date(int day) {
        return LocalDate.of(2026, 1, 1).plusDays(day);
    }

    private static void assertEqualToQueries(Client client, int day) {
        String today = "'table':'trade','groupBy':'sym','startTS':'" + date(day) + "',";
        assertThat(client.rows("{'table':'bars','sortCols':'sym'}"))
                .isEqualTo(
                        client.rows(
                                "{" + today
                                        + "'agg':[['open','first','price'],['high','max','price'],['low','min','price'],['close','last','price'],['volume','sum','size']]}"));
        assertThat(client.rows("{'table':'latest','sortCols':'sym'}"))
                .isEqualTo(client.rows("{'table':'trade','groupBy':'sym','agg':" + LASTS + "}"));
        assertThat(values(client.rows("{'table':'minutes'}")))
                .containsExactlyInAnyOrderElementsOf(values(client.rows(
                        "{" + today + "'bucket':'00:01:00','agg':" + LASTS.replace("['time'", "['at'") + "}")));
    }

    private static List<String> values(JsonNode rows) {
        return rows.valueStream()
                .map(row -> row.valueStream().toList().toString())
                .toList();
    }
}
