package dev.varve.integration;

import static dev.varve.integration.Served.ids;
import static dev.varve.integration.Served.soon;
import static dev.varve.integration.Served.tide;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.RestoreMode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class SessionsTest extends ServedTest {
    @Test
    void anIngestOverwritesItsDatesUnlessToldToMerge() throws IOException {
        Client client = served.start();
        client.post("/publish/tide", tide("2026-03-01T10:00", 0) + tide(9)).ok();
        stage("monday/tide.jsonl", tide(1));
        stage("monday/gust/part-0.csv", "time,mast,id\n2026-03-02,top,5\n");
        stage("more/tide.json", "[" + tide(2) + "]");

        assertThat(ingest(client, "monday", "").get("tables")).isEqualTo(Client.json("{'gust':1,'tide':1}"));
        assertThat(ingest(client, "more", ",'mode':'merge'").get("status").asText())
                .isEqualTo("completed");

        Client restarted = served.start();
        assertThat(restarted.column("tide", "id")).isEqualTo(ids(0, 3));
        assertThat(restarted.get("/ingest").ok().findValuesAsText("name")).containsExactly("monday", "more");
        served.clock.set(served.clock.instant().plus(Duration.ofHours(25)));
        assertThat(restarted.get("/ingest").ok()).isEmpty();
    }

    @Test
    void aBadRowInAnyTableStoresNothing() throws IOException {
        Client client = served.start();
        stage("bad/gust.csv", "time,mast,id\n2026-03-02,top,5\n");
        stage("bad/tide.csv", "time,gauge,id\n2026-03-02,pier,x\n");
        JsonNode session = ingest(client, "bad", "");

        assertThat(session.get("status").asText()).isEqualTo("errored");
        assertThat(session.get("error").asText()).contains("tide.csv, line 2, column 'id'");
        assertThat(client.stored()).isZero();
    }

    @Test
    void anIngestThatAStopCutShortIsFinishedOnce() throws IOException {
        stage("monday/tide.jsonl", tide(0));
        ingest(served.start(), "monday", ",'mode':'merge'");
        served.close();
        Path log = folder.resolve("db/hdb/daemon/sessions.jsonl");
        Files.write(
                log,
                Files.readAllLines(log).stream()
                        .filter(line -> !line.contains("completed"))
                        .toList());

        Client client = served.start();
        soon().until(() ->
                client.get("/ingest/monday").ok().get("status").asText().equals("completed"));
        assertThat(client.column("tide", "id")).isEqualTo(ids(0, 1));
    }

    @Test
    void noNameLeadsOutOfStaging() throws IOException {
        Client client = served.start();
        stage("../outside/tide.jsonl", tide(0));
        Files.createSymbolicLink(folder.resolve("db/hdb/staging/link"), folder.resolve("db/hdb/outside"));

        for (String name : List.of(
                "..",
                "../outside",
                "a/../../outside",
                "a..b",
                ".",
                "",
                folder.resolve("db/hdb/outside").toString())) {
            assertThat(client.post("/ingest", "{'name':'" + name + "'}").refusal(400))
                    .contains("name must be");
            assertThat(client.post("/snapshot", "{'name':'" + name + "'}").refusal(400))
                    .contains("name must be");
        }
        client.post("/ingest", "{'name':'link'}").refusal(404);
        client.post("/ingest", "{'name':'absent'}").refusal(404);
        client.get("/ingest/absent").refusal(404);
        assertThat(client.stored()).isZero();
    }

    @Test
    void aDeleteMustSayWhichRows() throws IOException {
        Client client = served.start();
        client.post("/publish/tide", tide(0) + tide(1) + tide(2)).ok();

        assertThat(client.post("/delete", "{'table':'tide'}").refusal(400)).contains("which rows");
        assertThat(client.post("/delete", "{'table':'tide','filters':[['=','id',2]]}")
                        .refusal(400))
                .contains("did you mean 'filter'");
        assertThat(client.post("/delete", "{'table':'tide','filter':[['=','di',2]]}")
                        .refusal(400))
                .contains("di");
        assertThat(client.post("/delete", "{'table':'tide','filter':[['=','id',2]],'name':'two'}")
                        .ok()
                        .get("rows")
                        .asInt())
                .isOne();
        assertThat(client.get("/delete/two").ok().get("status").asText()).isEqualTo("completed");
        assertThat(client.column("tide", "id")).isEqualTo(ids(0, 2));
        assertThat(client.post("/delete", "{'table':'tide','all':true}")
                        .ok()
                        .get("rows")
                        .asInt())
                .isEqualTo(2);
    }

    @Test
    void aSnapshotRestoresElsewhere() throws IOException {
        Client client = served.start();
        client.post("/publish/tide?publisher=a&seq=1", tide(0)).ok();
        Path snapshot = Path.of(client.post("/snapshot").ok().get("path").asText());
        client.post("/publish/tide", tide(1)).ok();

        Path other = Files.createDirectory(folder.resolve("other"));
        Database.restore(
                Assembly.read(Files.writeString(other.resolve("assembly.yaml"), Served.TABLES)),
                snapshot,
                RestoreMode.BESIDE);
        try (Served restored = new Served(other)) {
            Client copy = restored.start();
            assertThat(copy.post("/publish/tide?publisher=a&seq=1", tide(0))
                            .ok()
                            .get("duplicate")
                            .asBoolean())
                    .isTrue();
            assertThat(copy.column("tide", "id")).isEqualTo(ids(0, 1));
        }
    }

    private void stage(String name, String content) throws IOException {
        Path file = Files.createDirectories(folder.resolve("db/hdb/staging"))
                .resolve(name)
                .normalize();
        Files.createDirectories(file.getParent());
        Files.writeString(file, content);
    }

    private static JsonNode ingest(Client client, String name, String more) {
        assertThat(client.post("/ingest", "{'name':'" + name + "'" + more + "}")
                        .ok()
                        .get("status")
                        .asText())
                .isEqualTo("pending");
        return soon().until(
                        () -> client.get("/ingest/" + name).ok(),
                        session -> session.get("status").asText().matches("completed|errored"));
    }
}
