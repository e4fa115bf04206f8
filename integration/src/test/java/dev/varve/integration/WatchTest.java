package dev.varve.integration;

import static dev.varve.integration.Served.soon;
import static dev.varve.integration.Served.tide;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class WatchTest extends ServedTest {
    @Test
    void metricsFollowTheRows() throws IOException {
        Client client = served.start();
        double emptyJournal = client.metric("varve_journal_bytes");
        client.post("/publish/tide", tide(0) + tide(1)).ok();
        client.post("/publish/tide", "{").refusal(400);
        assertThat(client.metric("varve_journal_bytes")).isGreaterThan(emptyJournal);
        JsonNode hdb = client.post("/eod").ok().at("/tiers/2");

        soon().until(() -> client.metric("varve_tier_rows{tier=\"hdb\"}") == 2);
        assertThat(client.metric("varve_tier_bytes{tier=\"hdb\"}"))
                .isEqualTo(hdb.get("bytes").asDouble())
                .isPositive();
        assertThat(client.metric("varve_ingested_rows_total{table=\"tide\"}")).isEqualTo(2);
        assertThat(client.metric("varve_operation_seconds_count{kind=\"eod\",outcome=\"completed\"}"))
                .isOne();
        assertThat(client.metric("varve_requests_failed_total{protocol=\"http\",status=\"400\"}"))
                .isOne();
        assertThat(client.metric("varve_bus_lag")).isZero();
    }

    @Test
    void eventsOutlastARestartAndOneThatWasCutShortHasFailed() throws IOException {
        Client client = served.start();
        client.post("/publish/tide", tide(0)).ok();
        client.post("/eoi").ok();
        client.post("/delete", "{'table':'tide','all':true}").ok();
        served.close();
        Path file = folder.resolve("db/hdb/daemon/events.jsonl");
        String text = Files.readString(file);
        Files.writeString(
                file,
                text.substring(0, text.indexOf("\"event\":\"delete\"", text.indexOf("\"event\":\"delete\"") + 1)));

        JsonNode events = served.start().get("/events").ok();
        assertThat(events)
                .map(event ->
                        event.get("event").asText() + " " + event.get("stage").asText())
                .containsSubsequence(
                        "recovery started",
                        "recovery completed",
                        "eoi started",
                        "eoi completed",
                        "delete started",
                        "delete failed",
                        "recovery completed");
        assertThat(events)
                .filteredOn(event -> event.get("stage").asText().equals("completed"))
                .allMatch(event -> event.has("id") && event.has("elapsedMs") && event.has("warnings"));
    }

    @Test
    void aFatalMessageStopsIngestButNotQueries() throws Exception {
        served.environment.put("KXI_RT_EVENT_FATAL", "true");
        Client client = served.start();
        client.get("/ready").ok();
        com.kx.c q = served.q("");
        q.ks(".u.upd", "tide", Kdb.columns(0, 1));
        q.ks(".u.upd", "tides", Kdb.columns(1, 2));

        soon().until(() -> client.get("/health").status() == 503);
        assertThat(client.send(client.request("/ready")
                                .method("HEAD", java.net.http.HttpRequest.BodyPublishers.noBody()))
                        .status())
                .isEqualTo(503);
        assertThat(client.ingest().get("cause").asText()).contains("KXI_RT_EVENT_FATAL", "tides");
        client.post("/publish/tide", tide(2)).refusal(503);
        assertThat(client.column("tide", "id")).containsExactly("0");
    }
}
