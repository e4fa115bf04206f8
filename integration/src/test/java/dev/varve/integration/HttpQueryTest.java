package dev.varve.integration;

import static dev.varve.integration.Client.json;
import static dev.varve.integration.Served.soon;
import static dev.varve.integration.Served.tide;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HttpQueryTest extends ServedTest {
    @Test
    void answersUnderKxsHeaderOrInTheFormAskedFor() throws IOException {
        Client client = served.start();
        client.post("/publish/tide", "[['2026-03-02T10:00','=cmd',1],['2026-03-02T10:01','=cmd',2]]")
                .ok();
        String query =
                "{'table':'tide','groupBy':['gauge'],'agg':[['n','sum','id']],'coast':'north','opts':{'appTag':'x'}}";

        assertThat(client.post("/kxi/getData", query).ok())
                .isEqualTo(json("{'header':{'rc':0,'ac':0,'ai':'','appTag':'x'},'payload':[{'gauge':'=cmd','n':3}]}"));
        assertThat(client.with("Accept", "application/json;q=0.5, text/csv")
                        .post("/data", query)
                        .text())
                .isEqualTo("gauge,n\n=cmd,3\n");
        assertThat(client.with("Accept", "text/csv")
                        .post("/data?escapeFormulas", query)
                        .text())
                .contains("'=cmd");
        assertThat(client.with("Accept", "application/x-ndjson")
                        .post("/data", query)
                        .json())
                .isEqualTo(json("{'gauge':'=cmd','n':3}"));
        assertThat(client.with("Accept", "application/vnd.apache.parquet")
                        .post("/data", query)
                        .text())
                .startsWith("PAR1")
                .endsWith("PAR1");
        assertThat(client.rows("{'table':'gust'}")).isEqualTo(json("[]"));
    }

    @Test
    void aWrongQuerySaysWhy() throws IOException {
        Client client = served.start();

        assertThat(client.post("/data", "{'table':'tide','groupBy':['gage']}").refusal(400))
                .contains("did you mean 'gauge'");
        assertThat(client.post("/data", "{'table':'tide','labels':{'coast':['south']}}")
                        .refusal(400))
                .contains("coast", "north");
        assertThat(client.post("/data", "{'table':").refusal(400)).contains("JSON");
        assertThat(client.post("/data", "{'table':'tide','labels':'south'}").refusal(400))
                .contains("labels must");
        assertThat(client.post("/data").refusal(400)).contains("table");
        assertThat(client.post("/data?timeout=soon", "{'table':'tide'}").refusal(400))
                .contains("milliseconds");
        assertThat(client.post("/data", "{'table':'tide','filter':" + "[".repeat(100_000))
                        .refusal(400))
                .containsIgnoringCase("nest");
    }

    @Test
    void metaHasTheSchemaAndEachMountsPurview() throws IOException {
        Client client = served.start();
        client.post("/publish/tide", tide(1)).ok();
        client.post("/eod").ok();
        JsonNode meta = client.get("/meta").ok().get("payload");

        assertThat(meta.get("labels")).isEqualTo(json("{'coast':'north'}"));
        assertThat(meta.at("/schema/0/columns/1")).isEqualTo(json("{'column':'gauge','typ':'symbol'}"));
        assertThat(meta.at("/dap/2"))
                .isEqualTo(
                        json(
                                "{'mount':'hdb','minTS':'2026-03-02T10:00:00.000000000','maxTS':'2026-03-02T10:00:00.000000000'}"));
        assertThat(client.post("/ping").ok().get("payload").asBoolean()).isTrue();
    }

    @Test
    void tooManyGroupsAreRefused() throws IOException {
        served.environment.put("VARVE_MAX_GROUPS", "100");
        Client client = served.start();
        fill(client, 101);
        String query = "{'table':'tide','groupBy':['id'],'agg':[['n','count','id']],'filter':[['<','id',%s]]}";

        assertThat(client.rows(query.formatted("100"))).hasSize(100);
        assertThat(client.post("/data", query.formatted("101")).refusal(400)).contains("100 groups");
    }

    /** A client that does not read holds the only turn, for as long as it stays. */
    @Test
    void aQueryTimesOutInTheQueueAndEndsWhenItsClientLeaves() throws Exception {
        served.environment.put("VARVE_MAX_QUERIES", "1");
        Client client = served.start();
        fill(client, 300_000);

        try (Socket stuck = ask(client)) {
            soon().until(() -> client.metric("varve_queries_running") == 1);
            assertThat(client.post("/data?timeout=50", "{'table':'tide'}").refusal(408))
                    .contains("timed out after 50 ms");

            ask(client).close();
            soon().until(() -> client.metric("varve_query_seconds_count{outcome=\"failed\"}") == 2);
            com.kx.c q = served.q("");
            q.ks(".kxi.getData", Kdb.dictionary("table", "tide"), "callback", Kdb.dictionary());
            q.close();
            soon().until(() -> client.metric("varve_query_seconds_count{outcome=\"failed\"}") == 3);
            assertThat(stuck.isConnected()).isTrue();
        }
        assertThat(client.rows("{'table':'tide','limit':1}")).hasSize(1);
    }

    @Test
    void aClientThatStopsReadingIsResetAtItsTimeout() throws Exception {
        served.environment.put("VARVE_QUERY_TIMEOUT_MS", "2000");
        Client client = served.start();
        fill(client, 300_000);

        try (Socket stuck = ask(client)) {
            soon().atMost(Duration.ofSeconds(45))
                    .until(() -> client.metric("varve_query_seconds_count{outcome=\"failed\"}") == 1);
            assertThatThrownBy(() -> stuck.getInputStream().readAllBytes()).isInstanceOf(SocketException.class);
        }
    }

    @Test
    void connectionsPastTheLimitAreClosed() throws Exception {
        served.environment.put("VARVE_MAX_CONNECTIONS", "2");
        Client client = served.start();
        client.get("/health").ok();
        List<com.kx.c> held = List.of(served.q(""), served.q(""));

        assertThatThrownBy(() -> served.q("")).isInstanceOfAny(com.kx.c.KException.class, IOException.class);
        try (Socket second = ask(client)) {
            assertThat(second.getInputStream().read()).isEqualTo('H');
            try (Socket third = new Socket(client.url().getHost(), client.url().getPort())) {
                assertThat(third.getInputStream().read()).isEqualTo(-1);
            }
        }
        for (com.kx.c connection : held) {
            connection.close();
        }
        soon().ignoreExceptions().untilAsserted(() -> served.q("").close());
    }

    private static void fill(Client client, int rows) {
        client.post(
                        "/publish/tide",
                        IntStream.range(0, rows).mapToObj(Served::tide).collect(joining("\n")))
                .ok();
    }

    private static Socket ask(Client client) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4096);
        socket.connect(
                new InetSocketAddress(client.url().getHost(), client.url().getPort()));
        socket.getOutputStream()
                .write("POST /data HTTP/1.1\r\nHost: localhost\r\nContent-Length: 16\r\n\r\n{\"table\":\"tide\"}"
                        .getBytes(UTF_8));
        return socket;
    }
}
