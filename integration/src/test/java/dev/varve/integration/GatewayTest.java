package dev.varve.integration;

import static dev.varve.integration.Client.json;
import static dev.varve.integration.Served.soon;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.kx.c;
import dev.varve.servers.FaultyProxy;
import dev.varve.servers.Mishap;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GatewayTest extends ClusterTest {

    @Test
    void itSpeaksQAndEveryFormatAndTakesNoWrites() throws Exception {
        Client gateway = cluster.gateway(
                publish(cluster.daemon("a", "shard: a"), 1, 1, 3), publish(cluster.daemon("b", "shard: b"), 2, 2));
        c q = cluster.q(gateway, "");

        c.Flip rows = Kdb.query(
                q,
                "table",
                "trade",
                "labels",
                Kdb.dictionary("shard", new String[] {"a", "b"}),
                "sortCols",
                "size",
                "startTS",
                Instant.parse("2026-01-01T00:00:00Z"));
        assertThat((long[]) rows.at("size")).containsExactly(1, 2, 3);
        assertThat((String[]) rows.at("sym")).containsOnly("A");
        Object meta = ((Object[]) q.k(".kxi.getMeta", Kdb.dictionary(), "", Kdb.dictionary()))[1];
        assertThat((String[]) Kdb.member(Kdb.member(meta, "labels"), "shard")).containsExactly("a", "b");
        assertThat((String[]) ((c.Flip) Kdb.member(meta, "schema")).at("table"))
                .containsExactly("trade", "firm", "note");
        assertThatThrownBy(() -> q.k(".u.upd", "note", new Object[] {"text".toCharArray()}))
                .hasMessageContaining("send that to a daemon");
        q.close();

        assertThat(gateway.with("Accept", "text/csv")
                        .post(
                                "/kxi/getData",
                                "{'table':'trade','agg':['time','size'],'limit':-1,'outputTZ':'Asia/Tokyo'}")
                        .text()
                        .lines())
                .satisfiesExactly(
                        header -> assertThat(header).isEqualTo("time,size"),
                        row -> assertThat(row).startsWith("2026-01-02T19:00:00").endsWith(",2"));
        assertThat(gateway.post("/publish/note", "{'text':'x'}").refusal(404)).contains("no route");
        assertThat(gateway.get("/openapi.json").ok().get("paths").fieldNames())
                .toIterable()
                .contains("/data")
                .doesNotContain("/eod");
    }

    @Test
    void clientsAndTheGatewayEachNeedAToken() throws Exception {
        cluster.environment.put("VARVE_TOKENS", "read:the-gateways-own-token,write:a-publishers-own-token");
        Client daemon = cluster.daemon("a", "shard: a");
        publish(daemon.as("a-publishers-own-token"), 1, 1);
        assertThat(daemon.get("/varve/greeting").status()).isEqualTo(401);
        assertThat(daemon.post("/varve/question").status()).isEqualTo(401);
        assertThat(daemon.as("the-gateways-own-token")
                        .post("/varve/question", "nonsense")
                        .refusal(400))
                .contains("not a question");
        cluster.environment.put("VARVE_TOKENS", "read:a-clients-own-token,write:a-writers-own-token");
        Client without = cluster.gateway(daemon).as("a-clients-own-token");
        cluster.environment.put("VARVE_GATEWAY_TOKEN", "the-gateways-own-token");
        Client gateway = cluster.gateway(daemon);

        assertThat(sizes(gateway.as("a-clients-own-token"), "")).containsExactly(1L);
        assertThat(refusal(gateway, "", 401)).contains("token");
        assertThat(refusal(gateway.as("a-writers-own-token"), "", 403)).contains("read");
        assertThatThrownBy(() -> cluster.q(gateway, "wrong")).isInstanceOf(c.KException.class);
        assertThat(refusal(without, "", 503)).contains("401", "set VARVE_GATEWAY_TOKEN");
    }

    @ParameterizedTest
    @EnumSource(names = {"UNAVAILABLE", "DROP_REQUEST", "LOSE_REPLY", "CUT_BODY"})
    void aFailedPartIsAskedOfTheReplica(Mishap mishap) throws IOException {
        try (FaultyProxy proxy = FaultyProxy.start(
                publish(cluster.daemon("a", "shard: a"), 1, 1, 2).url())) {
            Client flaky = new Client(proxy.endpoint());
            Client replica = publish(cluster.daemon("a2", "shard: a"), 1, 1, 2);
            Client gateway = cluster.gateway(flaky, replica, publish(cluster.daemon("b", "shard: b"), 1, 3));
            cluster.environment.put("KXI_SG_MAX_RETRY", "0");
            Client impatient = cluster.gateway(flaky, replica);
            proxy.always(GatewayTest::isQuestion, mishap);

            while (gateway.metric("varve_gateway_retries_total") == 0) {
                assertThat(gateway.rows(COUNT)).isEqualTo(json("[{'n':3}]"));
            }
            assertThat(soon().until(() -> impatient.post("/data", COUNT), reply -> reply.status() != 200)
                            .refusal(503))
                    .contains("(shard=a)", flaky.url().toString());
        }
    }

    @Test
    void aSlowShardIsNamedAndAHungOneIsGivenUp() throws IOException {
        Client primary = publish(cluster.daemon("a", "shard: a"), 1, 1);
        try (FaultyProxy proxy = FaultyProxy.start(primary.url())) {
            Client slow = new Client(proxy.endpoint());
            Client replica =
                    cluster.daemon("a2", "name: ticks\nlabels: {shard: a}\n" + Cluster.TABLES, null, primary.url(), 0);
            soon().until(() -> replica.stored() == 1);
            Client gateway = cluster.gateway(slow, replica);
            cluster.environment.put("KXI_SG_TIMEOUT", "300");
            Client hasty = cluster.gateway(slow, replica);

            proxy.always(GatewayTest::isQuestion, Mishap.STALL_BODY);
            assertThat(refusal(hasty, "", 408))
                    .isEqualTo("the query timed out after 300 ms, waiting for shard ticks (shard=a) at " + slow.url());
            assertThat(refusal(gateway, ",'opts':{'timeout':200}", 408)).contains("200 ms");

            proxy.always(request -> true, Mishap.STALL);
            assertThat(sizes(gateway, "")).containsExactly(1L);
            assertThat(gateway.metric("varve_gateway_daemons{state=\"down\"}")).isEqualTo(1);
        }
    }

    @Test
    void rowsStreamAndALostShardCutsThemOff() throws Exception {
        String text = "x".repeat(1000);
        Client a = cluster.daemon("a", "shard: a");
        for (int batch = 0; batch < 6; batch++) {
            a.with("Content-Type", "text/csv")
                    .post("/publish/note", "text\n" + (text + "\n").repeat(12_000))
                    .ok();
            a.post("/eoi").ok();
        }
        Client gateway = cluster.gateway(a).with("Accept", "text/csv");
        assertThat(gateway.post("/data", "{'table':'note'}")
                        .text()
                        .lines()
                        .filter(text::equals)
                        .count())
                .isEqualTo(72_000);

        java.net.http.HttpRequest request = gateway.request("/data")
                .POST(java.net.http.HttpRequest.BodyPublishers.ofString(
                        "{\"table\":\"note\",\"opts\":{\"timeout\":1500}}"))
                .build();
        try (InputStream rows = gateway.http()
                .send(request, HttpResponse.BodyHandlers.ofInputStream())
                .body()) {
            assertThat(rows.readNBytes(4)).asString(UTF_8).isEqualTo("text");
            assertThat(a.metric("varve_queries_running"))
                    .as("the daemon waits for the client")
                    .isEqualTo(1);
            cluster.stop(a);
            assertThatThrownBy(() -> rows.transferTo(OutputStream.nullOutputStream()))
                    .isInstanceOf(IOException.class);
        }
    }

    /** Each takes the one turn of both daemons, which would deadlock if they did so in different orders. */
    @Test
    void gatewaysDoNotWaitForEachOther() throws Exception {
        cluster.environment.put("VARVE_MAX_QUERIES", "1");
        Client a = publish(cluster.daemon("a", "shard: a"), 1, 1);
        Client b = publish(cluster.daemon("b", "shard: b"), 1, 2);
        cluster.environment.clear();
        List<Client> gateways = List.of(cluster.gateway(a, b), cluster.gateway(b, a));

        assertThat(IntStream.range(0, 100).parallel().mapToObj(turn -> sizes(gateways.get(turn % 2), "")))
                .containsOnly(List.of(1L, 2L));
    }

    private static boolean isQuestion(FaultyProxy.Request request) {
        return request.target().equals("/varve/question");
    }
}
