package dev.varve.integration;

import static dev.varve.integration.Served.soon;
import static dev.varve.integration.Served.tide;
import static org.assertj.core.api.Assertions.assertThat;

import com.kx.c;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class SignalsTest extends ServedTest {
    private static final String TEN = "2026-03-02T10:00:00.000000000";

    @Test
    void anIntervalsEndIsFollowedByTheReloadOfEachMountThatChanged() throws Exception {
        Client client = served.start();
        try (EventReader stream = EventReader.of(client, "/signals")) {
            assertThat(stream.next().data().get("mounts")).hasSize(3);
            client.post("/publish/tide", tide(0)).ok();
            served.clock.set(Instant.parse("2026-03-02T10:10:00Z"));
            List<EventReader.Sent> signals = List.of(stream.next(), stream.next(), stream.next());

            assertThat(signals).map(SignalsTest::summary).containsExactly("_prtnEnd", "_reload rdb", "_reload idb");
            assertThat(signals.get(0).data())
                    .isEqualTo(Client.json(
                            "{'startTS':'2026-03-02T10:00:00.000000000','endTS':'2026-03-02T10:10:00.000000000'}"));
            assertThat(signals.get(2).data().get("minTS").asText()).isEqualTo(TEN);
            assertThat(signals.get(2).data().get("labels")).isEqualTo(Client.json("{'coast':'north'}"));

            served.clock.set(Instant.parse("2026-03-02T10:20:00Z"));
            assertThat(stream.next().data().get("endTS").asText()).startsWith("2026-03-02T10:20");
        }
    }

    @Test
    void replacedFilesStayUntilTheirReloadIsAcknowledged() throws Exception {
        Client client = served.start();
        client.post("/publish/tide", tide(0)).ok();
        client.post("/eoi").ok();
        Path ordinal = folder.resolve("db/idb/data/0");
        try (EventReader stream = EventReader.of(client, "/signals?mount=idb&timeout=600000")) {
            String id = stream.next().data().get("id").asText();
            client.post("/eod").ok();
            EventReader.Sent reload = stream.next();
            assertThat(reload.data().get("minTS").isNull()).isTrue();
            client.post("/eod").ok();
            assertThat(ordinal).isNotEmptyDirectory();

            client.post(
                            "/signals/ack",
                            "{'id':'" + id + "','ts':" + reload.data().get("ts") + "}")
                    .ok();
            soon().until(() -> Files.notExists(ordinal));
        }
    }

    @Test
    void aSubscriberThatDoesNotAcknowledgeIsDroppedAfterReloadTimeout() throws Exception {
        Client client = served.start(Served.TABLES + "elements: {sm: {reloadTimeout: 1 second}}");
        try (EventReader stream = EventReader.of(client, "/signals?mount=hdb&timeout=600000")) {
            assertThat(stream.next().data().get("timeout").asInt()).isEqualTo(1000);
            client.post("/publish/tide", tide(0)).ok();
            client.post("/eod").ok();

            assertThat(summary(stream.next())).isEqualTo("_reload hdb");
            assertThat(stream.next().data().get("cause").asText()).contains("did not acknowledge");
        }
        assertThat(client.get("/signals?mount=hbd").refusal(404)).contains("hdb");
    }

    @Test
    void aQClientIsCalledBack() throws Exception {
        Client client = served.start();
        c q = served.q("");
        assertThat(Kdb.member(q.k(".sm.api.register", "hdb", true, "reload"), "mount"))
                .isEqualTo("hdb");
        client.post("/publish/tide", tide(0)).ok();
        client.post("/eoi").ok();
        client.post("/eod").ok();

        Object[] call = (Object[]) q.k();
        assertThat(call[0]).isEqualTo("reload");
        assertThat(Kdb.member(call[1], "maxTS")).isEqualTo(Instant.parse(TEN + "Z"));
        q.k(".sm.api.reloadComplete", Kdb.member(call[1], "ts"));
        soon().until(() -> Files.notExists(folder.resolve("db/idb/data/0")));
        assertThat(((c.Flip) q.k(".sm.api.getStatus[]")).at("mount")).isEqualTo(new String[] {"rdb", "idb", "hdb"});
    }

    private static String summary(EventReader.Sent signal) {
        return (signal.name() + " " + signal.data().path("mount").asText()).strip();
    }
}
