package dev.varve.integration;

import static dev.varve.integration.Served.ids;
import static dev.varve.integration.Served.soon;
import static dev.varve.integration.Served.tide;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.testkit.TestDaemon;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code varve run}, as real processes. */
class RunTest {
    private static final String TOKEN = "a-token-that-no-log-may-show";

    private final Path folder;

    RunTest(@TempDir Path folder) throws IOException {
        this.folder = folder;
        Files.writeString(
                folder.resolve("assembly.yaml"),
                Served.TABLES + "elements: {dap: {instances: {history: {mountName: hdb}}}}");
    }

    @Test
    void onSigtermItAnswersWhatItStoresAndExitsWithZero() throws Exception {
        AtomicLong acknowledged = new AtomicLong();
        try (TestDaemon daemon = TestDaemon.in(folder)
                .environment(Map.of("KXI_LOG_FORMAT", "json", "VARVE_TOKENS", "admin:" + TOKEN))
                .start()) {
            Client client = Client.of(daemon).as(TOKEN);
            client.post("/log?level=trace").ok();
            client.post("/log?level=loud").refusal(400);
            CompletableFuture<?> publishing = CompletableFuture.runAsync(() -> {
                while (client.post("/publish/tide", tide(acknowledged.get())).status() == 200) {
                    acknowledged.incrementAndGet();
                }
            });
            soon().until(() -> acknowledged.get() > 20);
            client.post("/eoi").ok();
            int code = daemon.stop();
            publishing.exceptionally(gone -> null).join();

            assertThat(code).isZero();
            assertThat(daemon.log()).doesNotContain(TOKEN);
            List<JsonNode> log = daemon.log().lines().map(Client::parse).toList();
            assertThat(log)
                    .anyMatch(line -> line.path("event").asText().equals("eoi")
                            && line.path("stage").asText().equals("completed"));
            assertThat(log)
                    .map(line -> line.get("level").asText())
                    .contains("debug")
                    .doesNotContain("warn", "error");
        }
        try (Served again = new Served(folder)) {
            assertThat(again.start().column("tide", "id")).isEqualTo(ids(0, acknowledged.get()));
        }
    }

    @Test
    void commandsThatWriteGoThroughItAndAReaderServesItsMounts() throws Exception {
        Path elsewhere = Files.createDirectory(folder.resolve("elsewhere"));
        Files.writeString(elsewhere.resolve("rows.jsonl"), tide(0));
        Files.writeString(elsewhere.resolve("bad.jsonl"), tide("never", 0));
        try (TestDaemon writer = TestDaemon.in(folder).start();
                TestDaemon reader = TestDaemon.in(folder)
                        .environment(Map.of("KXI_NAME", "history"))
                        .flags("--read-only")
                        .start()) {
            com.kx.c q = new com.kx.c("127.0.0.1", reader.qPort());
            q.k(".sm.api.register", "hdb", false, "reload");
            Child.varve(elsewhere, "append", "tide", "rows.jsonl", "-a", "../assembly.yaml")
                    .output();
            assertThat(Client.of(writer).column("tide", "id")).isEqualTo(ids(0, 1));
            assertThat(Client.of(reader).column("tide", "id")).isEmpty();

            Child.Ending bad = Child.varve(elsewhere, "load", "tide", "bad.jsonl", "-a", "../assembly.yaml");
            assertThat(bad.code()).isOne();
            assertThat(bad.err()).contains("bad.jsonl, line 1");
            assertThat(Child.varve(folder, "eod").output()).startsWith("ended the day");
            assertThat(Kdb.member(((Object[]) q.k())[1], "minTS")).isEqualTo(Instant.parse("2026-03-02T10:00:00Z"));
            assertThat(Client.of(reader).column("tide", "id")).isEqualTo(ids(0, 1));
            assertThat(Client.of(reader).post("/publish/tide", tide(1)).refusal(403))
                    .contains("read-only");

            Child.Ending second = Child.varve(folder, Map.of(), "run", "--port", "0");
            assertThat(second.code()).isOne();
            assertThat(second.err()).contains("writer");

            writer.kill();
            assertThat(Child.varve(folder, "eoi").code()).isZero();
            assertThat(Client.of(reader).column("tide", "id")).isEqualTo(ids(0, 1));
        }
    }

    @Test
    void aCommandThatIsKilledStoresNothing() throws Exception {
        assertThat(new Child(folder, Map.of(), List.of("mkfifo", "rows.jsonl"))
                        .finish()
                        .code())
                .isZero();
        try (TestDaemon daemon = TestDaemon.in(folder).start()) {
            Child load = Child.start(folder, Map.of(), "load", "tide", "rows.jsonl");
            try (OutputStream rows = Files.newOutputStream(folder.resolve("rows.jsonl"))) {
                load.kill();
                rows.write(tide(0).getBytes(UTF_8));
            }

            soon().until(() -> Client.of(daemon).get("/events").text().contains("the command was stopped"));
            assertThat(Client.of(daemon).stored()).isZero();
        }
    }
}
