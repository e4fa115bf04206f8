package dev.varve.integration;

import static dev.varve.integration.Client.json;
import static dev.varve.integration.Served.ids;
import static dev.varve.integration.Served.tide;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class PublishTest extends ServedTest {
    @Test
    void everyFormGivesTheSameRow() throws IOException {
        Client client = served.start();
        String csv = "\uFEFFID;Gauge;Time\r\n7;pier;2026-03-02 10:00\r\n";

        client.with("Content-Type", "application/json")
                .post("/publish/tide", "[" + tide(7) + "]")
                .ok();
        byte[] arrow = client.with("Accept", "application/vnd.apache.arrow.stream")
                .post("/data", "{'table':'tide'}")
                .body();
        client.with("Content-Type", "application/x-ndjson")
                .post("/publish/tide", tide(7) + "\n")
                .ok();
        client.with("Content-Type", "text/csv; charset=UTF-16LE")
                .post("/publish/tide", csv.getBytes(StandardCharsets.UTF_16LE))
                .ok();
        client.with("Content-Type", "application/vnd.apache.arrow.stream")
                .post("/publish/tide", arrow)
                .ok();
        client.with("Content-Encoding", "gzip")
                .post("/publish/tide", gzip(tide(7).getBytes(UTF_8)))
                .ok();
        client.post("/publish/tide", csv).ok();
        client.post("/publish/tide", "\uFEFF" + tide(7)).ok();
        client.post("/publish/tide", arrow).ok();
        client.post("/publish/tide?tz=Europe/Oslo", tide("2026-03-02T11:00:00", 7))
                .ok();
        client.post("/publish/tide?timeUnit=s", "[[1772445600,'pier',7]]").ok();

        assertThat(client.rows("{'table':'tide'}"))
                .hasSize(10)
                .containsOnly(json(tide("2026-03-02T10:00:00.000000000", 7)));
    }

    @Test
    void aPublishersNumbersOutlastARestart() throws IOException {
        Client client = served.start();
        assertThat(client.post("/publish/tide?publisher=a&seq=5", tide(0)).ok())
                .isEqualTo(json("{'rows':1,'duplicate':false,'seq':5}"));
        client.post("/publish/tide?publisher=b&seq=0", tide(1)).ok();
        client = served.start();

        assertThat(client.post("/publish/tide?publisher=a&seq=5", tide(9)).ok())
                .isEqualTo(json("{'rows':0,'duplicate':true,'seq':5}"));
        for (int seq : List.of(4, 7)) {
            Client.Reply reply = client.post("/publish/tide?publisher=a&seq=" + seq, tide(9));
            assertThat(reply.refusal(409)).contains("next must be 6");
            assertThat(reply.json().get("seq").asInt()).isEqualTo(5);
        }
        client.post("/publish/tide?publisher=a&seq=6", "{'id':'x'}").refusal(400);
        client.post("/publish/tide?publisher=a&seq=6", tide(2)).ok();
        assertThat(client.column("tide", "id")).isEqualTo(ids(0, 3));
    }

    @Test
    void oneBatchSentManyTimesAtOnceIsStoredOnce() throws IOException {
        Client client = served.start();
        ExecutorService threads = Executors.newFixedThreadPool(8);
        List<CompletableFuture<JsonNode>> replies = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> client.post("/publish/tide?publisher=a&seq=1", tide(0))
                                .ok(),
                        threads))
                .limit(16)
                .toList();

        assertThat(replies)
                .map(CompletableFuture::join)
                .filteredOn(reply -> !reply.get("duplicate").asBoolean())
                .hasSize(1);
        assertThat(client.stored()).isOne();
        threads.shutdown();
    }

    @Test
    void aWrongRequestSaysWhyAndStoresNothing() throws IOException {
        Client client = served.start();

        assertThat(client.post("/publish/tide", tide(0) + "\n" + tide("soon", 1))
                        .refusal(400))
                .contains("line 2", "'time'", "soon");
        assertThat(client.post("/publish/tide", "time,gauge,id\n2026-03-02,a,1\n,b,2\n")
                        .refusal(400))
                .contains("line 3", "cannot be null");
        assertThat(client.post("/publish/tides", tide(0)).refusal(404)).contains("did you mean 'tide'");
        assertThat(client.post("/publish/tide").refusal(400)).contains("empty");
        assertThat(client.post("/publish/tide?seq=1", tide(0)).refusal(400)).contains("go together");
        assertThat(client.post("/publish/tide?publisher=a&sek=1", tide(0)).refusal(400))
                .contains("did you mean 'seq'");
        assertThat(client.post("/publish/tide?tz=Atlantis", tide(0)).refusal(400))
                .contains("Atlantis");
        assertThat(client.with("Content-Type", "text/xml")
                        .post("/publish/tide", tide(0))
                        .refusal(415))
                .contains("text/csv");
        assertThat(client.get("/publish/tide").refusal(405)).contains("openapi.json");
        assertThat(client.with("Content-Type", "text/csv; charset=zz")
                        .post("/publish/tide", "a")
                        .refusal(400))
                .contains("zz");
        assertThat(client.post("/publish/tide", "{'extra':1}").refusal(400))
                .contains("extra")
                .doesNotContain("--");
        assertThat(client.post("/migrate", "{'dryRun':true}").refusal(400)).contains("no body");
        assertThat(client.get("/nothing").refusal(404)).contains("openapi.json");
        assertThat(client.stored()).isZero();
    }

    @Test
    void aBodyPastTheLimitIsRefusedHoweverItComes() throws IOException {
        served.environment.put("VARVE_MAX_MESSAGE_BYTES", "4096");
        Client client = served.start();
        byte[] body = (tide(0) + "\n").repeat(200).getBytes(UTF_8);

        assertThat(client.post("/publish/tide", body).refusal(413)).contains("4096");
        client.with("Content-Encoding", "gzip")
                .post("/publish/tide", gzip(body))
                .refusal(413);
        client.send(client.request("/publish/tide")
                        .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body))))
                .refusal(413);
        assertThat(client.stored()).isZero();
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }
}
