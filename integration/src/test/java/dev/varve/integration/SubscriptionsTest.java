package dev.varve.integration;

import static dev.varve.integration.Client.json;
import static dev.varve.integration.Cluster.trade;
import static dev.varve.integration.Served.soon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.kx.c;
import dev.varve.RowWriter;
import dev.varve.testkit.TestDatabase;
import java.io.IOException;
import java.lang.reflect.Array;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SubscriptionsTest extends ServedTest {
    private static final String TEN = "2026-03-02T10:00:00";

    @Test
    void javakdbGetsBarsAsTheyChange() throws Exception {
        Client client = served.start(ProcessorsTest.ASSEMBLY);
        client.post("/publish/trade", trade(TEN, "A", 2, 10)).ok();
        assertThat(client.column("bars", "sym")).containsExactly("A");
        c q = served.q("");

        Object[] schema = (Object[]) q.k(".u.sub", "bars", new String[] {"A"});
        assertThat(schema[0]).isEqualTo("bars");
        assertThat(((c.Flip) schema[1]).x).containsExactly("sym", "open", "high", "low", "close", "volume");
        assertThat(nextBar(q)).containsExactly("A", 2.0, 2.0, 2.0, 2.0, 10L);
        client.post("/publish/trade", trade(TEN, "B", 9, 9)).ok();
        client.post("/publish/trade", trade(TEN, "A", 5, 1) + trade(TEN, "A", 1, 1) + trade(TEN, "B", 8, 8))
                .ok();
        assertThat(nextBar(q)).containsExactly("A", 2.0, 5.0, 1.0, 1.0, 12L);
        client.post("/eod").ok();
        assertThat(((Object[]) q.k())[0]).isEqualTo(".u.end");

        assertThatThrownBy(() -> q.k(".u.sub", "bras", "")).hasMessageContaining("'bars'");
        assertThat((Object[]) q.k(".u.sub[`;`]")).hasSize(4);
        q.close();
    }

    @Test
    void eventsTellOfEachKindOfChangeToTheirSymbols() throws Exception {
        Client client = served.start(ProcessorsTest.ASSEMBLY);
        try (EventReader events = EventReader.of(client, "/subscribe/trade?sym=A&sym=C")) {
            assertThat(events.next().name()).isEqualTo("subscribed");
            client.post("/publish/trade", trade(TEN, "B", 1, 1)).ok();
            client.post("/publish/trade", trade(TEN, "A", 1, 2) + trade(TEN, "B", 1, 3) + trade(TEN, "C", 1, 4))
                    .ok();
            client.post("/delete", "{'table':'trade','filter':[['>','size',2]]}")
                    .ok();
            client.post("/eod").ok();

            assertThat(List.of(events.next(), events.next(), events.next()))
                    .map(sent -> sent.name() + sent.data().findValuesAsText("size"))
                    .containsExactly("append[2, 4]", "delete[4]", "endOfDay[]");
            served.close();
            assertThat(events.next().name()).isEqualTo("dropped");
        }
    }

    @Test
    void aSlowListenerIsDroppedAndToldWhyWhileAnotherHearsAll() {
        String megabyte = "x".repeat(1 << 20);
        CompletableFuture<Void> release = new CompletableFuture<>();
        List<String> slow = new CopyOnWriteArrayList<>();
        List<String> faulty = new CopyOnWriteArrayList<>();
        AtomicLong heard = new AtomicLong();
        try (TestDatabase db =
                TestDatabase.of("name: log\ntables: {line: {type: basic, columns: [{name: text, type: string}]}}")) {
            db.database().subscribe("line", List.of(), update -> {
                release.join();
                slow.add(update.toString());
            });
            db.database().subscribe("line", List.of(), update -> {
                faulty.add(update.toString());
                ProcessorsTest.throwUndeclared(new IOException("out of sorts"));
            });
            db.database().subscribe("line", List.of(), update -> {
                heard.addAndGet(update.rows().next() ? 1 : 0);
                Thread.currentThread().interrupt();
            });
            for (long batch = 1; batch <= 70; batch++) {
                try (RowWriter rows = db.database().writer("line")) {
                    rows.set("text", megabyte).endRow();
                }
                long sent = batch;
                soon().pollDelay(Duration.ZERO).until(() -> heard.get() == sent);
            }
            release.complete(null);

            soon().untilAsserted(() ->
                    assertThat(slow).containsExactly("APPEND line", "DROPPED line: it has fallen 64 MiB behind"));
            assertThat(faulty).hasSize(2).last().asString().contains("DROPPED", "out of sorts");
            assertThatThrownBy(() -> db.database().subscribe("line", List.of("A"), update -> {}))
                    .hasMessageContaining("no symbol column");
        }
    }

    @Test
    void aDerivedTableIsReadThroughAGatewayAndTakesNoRows() throws IOException {
        try (Cluster cluster = new Cluster(folder)) {
            Client a = cluster.daemon("a", ProcessorsTest.ASSEMBLY + "labels: {shard: a}", null, null, 0);
            Client b = cluster.daemon("b", ProcessorsTest.ASSEMBLY + "labels: {shard: b}", null, null, 0);
            a.post("/publish/trade", trade(TEN, "A", 1, 2)).ok();
            b.post("/publish/trade", trade(TEN, "B", 1, 3)).ok();

            assertThat(cluster.gateway(a, b).rows("{'table':'bars','agg':[['all','sum','volume']]}"))
                    .isEqualTo(json("[{'all':5}]"));
            assertThat(a.post("/publish/bars", "{'sym':'A'}").refusal(404)).contains("bars");
            assertThat(a.get("/subscribe/bras").refusal(404)).contains("'bars'");
        }
    }

    @Test
    void aRebuildTellsOnlyWhatItHasChanged() throws Exception {
        Client client = served.start(ProcessorsTest.ASSEMBLY);
        client.post(
                        "/publish/trade",
                        trade(TEN, "A", 1, 1) + trade(TEN, "B", 1, 2) + trade(TEN, "C", 1, 2) + trade(TEN, "C", 1, 3))
                .ok();
        assertThat(client.column("bars", "sym")).hasSize(3);
        try (EventReader events = EventReader.of(client, "/subscribe/bars")) {
            client.post("/delete", "{'table':'trade','filter':[['=','size',2]]}")
                    .ok();

            assertThat(List.of(events.next(), events.next(), events.next(), events.next()))
                    .map(sent -> sent.name() + sent.data().findValuesAsText("volume"))
                    .containsExactly("subscribed[]", "upsert[1, 2, 5]", "delete[2]", "upsert[3]");
        }
    }

    @Test
    void streamsLeaveConnectionsForPublishers() throws Exception {
        served.environment.put("VARVE_MAX_CONNECTIONS", "5");
        Client client = served.start(ProcessorsTest.ASSEMBLY);
        try (EventReader one = EventReader.of(client, "/subscribe/trade");
                EventReader two = EventReader.of(client, "/signals")) {
            assertThat(client.get("/subscribe/bars").refusal(503)).contains("VARVE_MAX_CONNECTIONS");
            client.post("/publish/trade", trade(TEN, "A", 1, 1)).ok();
            assertThat(List.of(one.next().name(), one.next().name(), two.next().name()))
                    .containsExactly("subscribed", "append", "registered");
        }
        soon().untilAsserted(() -> EventReader.of(client, "/subscribe/bars").close());
    }

    private static List<Object> nextBar(c q) throws IOException, c.KException {
        Object[] message = (Object[]) q.k();
        assertThat(message).startsWith("upd", "bars");
        Object[] columns = ((c.Flip) message[2]).y;
        assertThat((String[]) columns[0]).hasSize(1);
        return Stream.of(columns).map(column -> Array.get(column, 0)).toList();
    }
}
