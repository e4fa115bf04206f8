package dev.varve.integration;

import static dev.varve.integration.Client.json;
import static dev.varve.integration.Served.soon;
import static dev.varve.integration.Served.tide;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.Parameter;
import dev.varve.Parameters;
import dev.varve.Query;
import dev.varve.RestoreMode;
import dev.varve.RowWriter;
import dev.varve.VarveException;
import dev.varve.testkit.TableAssert;
import dev.varve.testkit.TestDaemon;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ParametersTest extends ServedTest {
    private static final String TIERED = Served.TABLES + """
            mounts: {hdb: {type: local, partition: date, baseURI: db/hdb}}
            sm:
              tiers:
                - {name: hot, mount: hdb, retain: {time: 30 days}}
                - {name: cold, mount: hdb, store: cold}
            """;

    @RegisterExtension
    final TestDaemon daemon = TestDaemon.of(TIERED);

    @Test
    void shorteningRetainMovesDatesAtOnceAndOutlivesAKill() throws Exception {

        Client client = Client.of(daemon.clock(served.clock).start());
        client.post("/publish/tide", tide("2026-02-20", 0) + tide("2026-03-02", 1))
                .ok();
        client.post("/eod").ok();
        assertThat(rowsIn(client, "hot")).isEqualTo(2);

        put(client, "varve.retain", "{'rows':[{'tier':'hot','time':'2 days'}]}").ok();
        soon().until(() -> rowsIn(client, "cold") == 1);
        client.post("/eod").ok();
        assertThat(daemon.log()).doesNotContain("level=debug");
        put(client, "varve.log", "{'rows':[{'logger':'default','level':'debug'}]}")
                .ok();
        daemon.kill();

        Client again = Client.of(daemon.start());
        again.post("/publish/tide", tide("2026-02-21", 2)).ok();
        again.post("/eod").ok();
        assertThat(rowsIn(again, "cold")).isEqualTo(2);
        assertThat(again.get("/status").ok().at("/parameters/0/rows/0/time").asText())
                .isEqualTo("2 days");
        assertThat(daemon.log()).contains("level=debug");
    }

    @Test
    void theProcessOutranksItsHostWhichOutranksTheDefaultAndTheFile() throws IOException {
        Client client = Client.of(daemon.environment(Map.of("KXI_NAME", "writer", "HOSTNAME", "quay"))
                .clock(served.clock)
                .start());
        List<String> ends = new ArrayList<>();
        Runnable look = () ->
                ends.add(client.get("/status").ok().get("nextEod").asText().substring(11, 13));
        look.run();
        for (String change : List.of("DEFAULT 11", "writer 12", "quay 13", "other 14")) {
            put(
                            client,
                            "varve.schedule?override=" + change.replaceFirst(" .*", ""),
                            "{'rows':[{'snap':'" + change.replaceFirst(".* ", "") + ":00:00'}]}")
                    .ok();
            look.run();
        }
        client.send(client.request("/parameters/varve.schedule?override=writer").DELETE())
                .ok();
        look.run();
        assertThat(ends).containsExactly("00", "11", "12", "12", "12", "13");

        client.post("/publish/tide", tide(0)).ok();
        soon().until(() -> {
            served.clock.advance(Duration.ofMinutes(10));
            return !client.rows("{'table':'tide','scope':{'tier':'hdb'}}").isEmpty();
        });
        assertThat(served.clock.instant())
                .isBetween(Instant.parse("2026-03-02T13:00:00Z"), Instant.parse("2026-03-02T23:59:00Z"));
    }

    @Test
    void compressionChangesAndWhatTheAssemblyWouldRefuseIsNotStored() throws IOException {
        Client client = served.start(TIERED);
        client.post(
                        "/publish/tide",
                        LongStream.range(0, 20_000)
                                .mapToObj(id -> tide("2026-01-01", id))
                                .collect(joining()))
                .ok();
        client.post("/eod").ok();
        long plain = tier(client, "cold").get("bytes").asLong();

        put(client, "varve.compression", "{'rows':[{'tier':'cold','algorithm':'zstd','level':3}]}")
                .ok();
        soon().until(() -> tier(client, "cold").get("bytes").asLong() < plain / 2);

        assertThat(put(client, "varve.compression", "{'rows':[{'tier':'cold','algorithm':'zstd','level':99}]}")
                        .refusal(400))
                .contains("row 1", "level");
        assertThat(put(client, "varve.retain", "{'rows':[{'tier':'hto','time':'2 days'}]}")
                        .refusal(400))
                .contains("'hot'");
        assertThat(put(client, "varve.retain", "{'rows':[{'tier':'hot','time':2}]}")
                        .refusal(400))
                .contains("time");
        assertThat(put(client, "varve.retain", "{'rows':[{'tier':'hot','tiem':'2 days'}]}")
                        .refusal(400))
                .contains("no column 'tiem'");
        assertThat(put(client, "varve.log", "{'rows':[{'logger':'software.amazon','level':'debug'}]}")
                        .refusal(400))
                .contains("dev.varve");
        assertThat(put(client, "own", "{'columns':{'':'long'},'rows':[]}").refusal(400))
                .contains("needs a name");
        assertThat(put(client, "own", "{'columns':{'x':'real'},'rows':[{'x':1e300}]}")
                        .refusal(400))
                .contains("real");
        assertThat(put(
                                client,
                                "varve.log",
                                "{'rows':[{'logger':'default','level':'info'},{'logger':'DEFAULT','level':'off'}]}")
                        .refusal(400))
                .contains("row 2");
        assertThat(put(client, "varve.log?override=default", "{'rows':[]}").refusal(400))
                .contains("capitals");
        assertThat(client.get("/parameters/varve.retian").refusal(404)).contains("'varve.retain'");
        assertThat(client.get("/parameters/varve.retain?version=1").refusal(404))
                .contains("last is 0");
        assertThat(client.get("/parameters/varve.compression/history").ok().findValuesAsText("version"))
                .containsExactly("0", "1");
        assertThat(client.get("/parameters/varve.retain").ok().get("version").asInt())
                .isZero();
    }

    @Test
    void overridesFallBackAndEveryVersionStaysThroughWritedownAndRestore() throws IOException {
        served.start().post("/eoi").ok();
        Parameters parameters = served.database().parameters();
        List<String> london = new CopyOnWriteArrayList<>();
        List<String> all = new CopyOnWriteArrayList<>();
        parameters.define("limits", Map.of("desk", "symbol", "most", "long"), most(1));
        parameters.subscribe("limits", "london", limits -> {
            london.add(limits.override() + limits.version());
            ProcessorsTest.throwUndeclared(new IOException("a listener's failure stops nothing"));
        });
        parameters.subscribeToAll(
                "limits",
                limits -> all.add(limits.override() + limits.version() + (limits.isDeleted() ? " gone" : "")));
        parameters.edit("limits", "london", most(2));
        served.database().endOfDay();
        parameters.edit("limits", "paris", most(3));
        parameters.edit("limits", Parameter.DEFAULT, most(4));
        assertThat(parameters.overrides("limits")).containsExactly("DEFAULT", "london", "paris");
        parameters.delete("limits", "london");

        soon().untilAsserted(() -> assertThat(london).containsExactly("DEFAULT1", "london2", "DEFAULT4"));
        soon().untilAsserted(() ->
                assertThat(all).containsExactly("DEFAULT1", "london2", "paris3", "DEFAULT4", "london5 gone"));
        parameters.republish("limits");
        soon().untilAsserted(() -> assertThat(london).endsWith("DEFAULT4", "DEFAULT4"));
        assertThatThrownBy(() -> parameters.edit("limits", "rome", List.of(Map.of("most", "many"))))
                .hasMessageContainingAll("most", "many");
        assertThatThrownBy(() -> parameters.define("limits", Map.of("desk", "symbol"), List.of()))
                .hasMessageContaining("while it has overrides");
        parameters.define("passing", Map.of("desk", "symbol"), List.of());
        parameters.delete("passing", Parameter.DEFAULT);
        assertThatThrownBy(() -> parameters.overrides("passing")).hasMessageContaining("no parameter");

        served.database().snapshot(folder.resolve("snapshot"));
        Assembly elsewhere = Assembly.read(folder.resolve("assembly.yaml"), folder.resolve("elsewhere"));
        Database.restore(elsewhere, folder.resolve("snapshot"), RestoreMode.BESIDE);
        assertThat(Database.verify(elsewhere).problems()).isEmpty();
        try (Database restored = Database.openReadOnly(elsewhere)) {
            Parameters kept = restored.parameters();
            assertThat(kept.get("limits", "london").rows()).isEqualTo(most(4));
            assertThat(kept.get("limits", "london", 3).rows()).isEqualTo(most(2));
            assertThat(kept.get("limits", "paris", 2).rows()).isEqualTo(most(1));
            assertThat(kept.history("limits")).hasSize(5);
            assertThatThrownBy(() -> kept.edit("limits", "rome", most(5))).hasMessageContaining("read-only");
        }
    }

    @Test
    void aProcessWithNoNameDeletesNothingThatAnothersOverrideMayKeep() throws IOException {
        Path file = Files.writeString(
                folder.resolve("assembly.yaml"), TIERED.replace("store: cold}", "store: cold, retain: {time: 1 day}}"));
        try (Database db = Database.open(Assembly.read(file), served.clock)) {
            try (RowWriter rows = db.writer("tide")) {
                rows.set("time", Instant.parse("2026-01-01T00:00:00Z")).endRow();
                rows.set("time", served.clock.instant()).endRow();
            }
            db.endOfDay();
            db.migrate();
            db.parameters().edit("varve.retain", "writer", List.of(Map.of("tier", "cold", "time", "10 years")));
            served.clock.advance(Duration.ofDays(8));
            db.migrate();
            TableAssert.of(db, Query.from("tide")).hasRowCount(2);

            db.parameters().delete("varve.retain", "writer");
            db.migrate();
            served.clock.advance(Duration.ofDays(8));
            db.migrate();
            TableAssert.of(db, Query.from("tide")).hasRowCount(1);
        }
    }

    @Test
    void whatIsStoredCanBeReadBack() throws IOException {
        served.start().post("/eoi").ok();
        Parameters parameters = served.database().parameters();
        parameters.define("edge", Map.of("x", "float"), List.of(Map.of("x", -0.0)));

        Map.of("month", YearMonth.of(12_000, 1), "minute", Duration.ofSeconds(Long.MAX_VALUE / 60 * 60))
                .forEach((type, value) -> assertThatThrownBy(
                                () -> parameters.define("edge", Map.of("x", type), List.of(Map.of("x", value))))
                        .isInstanceOf(VarveException.class)
                        .hasMessageContaining("row 1, column 'x'"));
        assertThatThrownBy(() -> parameters.define("edge", Map.of("x".repeat(129), "long"), List.of()))
                .hasMessageContaining("128");
        assertThat(parameters.get("edge", Parameter.DEFAULT).rows()).containsExactly(Map.of("x", -0.0));
    }

    @Test
    void aListenerThatIsFarBehindMissesNothing() throws IOException {
        served.start().post("/eoi").ok();
        Parameters parameters = served.database().parameters();
        CompletableFuture<Void> release = new CompletableFuture<>();
        List<Long> heard = new CopyOnWriteArrayList<>();
        List<Long> expected = new ArrayList<>(List.of(parameters
                .define("limits", Map.of("desk", "symbol", "most", "long"), most(0))
                .version()));
        parameters.subscribe("limits", "london", limits -> {
            release.join();
            heard.add(limits.version());
            Thread.currentThread().interrupt();
        });
        for (int round = 0; round < 50; round++) {
            expected.add(parameters.edit("limits", "london", most(round)).version());
            parameters.edit("limits", "paris", most(round));
            long usual =
                    parameters.edit("limits", Parameter.DEFAULT, most(round)).version();
            parameters.delete("limits", "london");
            expected.add(usual);
        }
        release.complete(null);
        soon().untilAsserted(() -> assertThat(heard).isEqualTo(expected));
    }

    @Test
    void emptyIntervalsAreSignalledOnTheScheduleThatIsInForce() throws Exception {
        Client client = served.start();
        put(client, "varve.schedule", "{'rows':[{'freq':'2 minutes'}]}").ok();
        client.post("/eoi").ok();
        try (EventReader signals = EventReader.of(client, "/signals?mount=_prtnEnd")) {
            assertThat(signals.next().name()).isEqualTo("registered");
            served.clock.set(Instant.parse("2026-03-02T10:15:00Z"));
            assertThat(signals.next().data().get("endTS").asText()).startsWith("2026-03-02T10:14:00");
        }
    }

    @Test
    void aReplicaHasItsPrimarysAndStreamsTheirChanges() throws Exception {
        try (Cluster cluster = new Cluster(folder)) {
            Client primary = cluster.daemon("primary", Served.TABLES, null, null, 0);
            put(primary, "limits", "{'columns':{'most':'long'},'rows':[{'most':1}]}")
                    .ok();
            primary.post("/eod").ok();
            Client replica = cluster.daemon("replica", Served.TABLES, null, primary.url(), 0);
            soon().until(() -> replica.get("/parameters/limits").status() == 200);

            try (EventReader events = EventReader.of(replica, "/parameters/limits/events?override=london")) {
                assertThat(events.next().data().get("rows")).isEqualTo(json("[{'most':1}]"));
                put(primary, "limits?override=london", "{'rows':[{'most':2}]}").ok();
                assertThat(events.next().data().get("rows")).isEqualTo(json("[{'most':2}]"));
            }
            assertThat(replica.get("/parameters/limits?override=london&version=1")
                            .ok()
                            .get("override")
                            .asText())
                    .isEqualTo("DEFAULT");
            assertThat(replica.get("/parameters/limits/overrides").ok()).isEqualTo(json("['DEFAULT','london']"));
            assertThat(replica.get("/parameters").ok().toString()).contains("limits", "varve.retain");
            put(primary, "varve.schedule", "{'rows':[{'snap':'05:43:00'}]}").ok();
            soon().until(() ->
                    replica.get("/status").ok().get("nextEod").asText().contains("T05:43"));
            assertThat(put(replica, "limits", "{'rows':[]}").status()).isEqualTo(403);
            assertThat(primary.get("/status").ok().get("tables").findValuesAsText("name"))
                    .containsExactlyInAnyOrder("tide", "gust");
        }
    }

    private static List<Map<String, Object>> most(long most) {
        return List.of(Map.of("desk", "fx", "most", most));
    }

    private static Client.Reply put(Client client, String name, String body) {
        return client.send(client.request("/parameters/" + name)
                .PUT(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))));
    }

    private static long rowsIn(Client client, String tier) {
        return tier(client, tier).get("rows").asLong();
    }

    private static JsonNode tier(Client client, String name) {
        return client.get("/status")
                .ok()
                .get("tiers")
                .valueStream()
                .filter(tier -> tier.get("name").asText().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
