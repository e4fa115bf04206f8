package dev.varve.integration;

import static dev.varve.integration.Cluster.trade;
import static dev.varve.integration.Served.soon;
import static org.assertj.core.api.Assertions.assertThat;

import com.kx.c;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What processors and subscribers make of the end of a day. */
class EndOfDayTest extends ServedTest {
    private static final Instant NOON = Instant.parse("2026-03-02T12:00:00Z");

    @AfterEach
    void calmTheSpy() {
        ProcessorsTest.Spy.beforeBatch = () -> {};
    }

    @ParameterizedTest
    @CsvSource({
        "00:00:00, 2026-03-03T00:00:01Z",
        "01:35:00, 2026-03-03T01:35:01Z",
        "17:00:00, 2026-03-02T17:00:01Z",
        "13:00:00, 2026-03-02T13:00:00Z",
        "00:00:00, 2026-03-03T13:00:00Z",
        "00:00:00, 2026-03-06T09:00:00Z"
    })
    void aDayIsNamedForItsSnapHoweverLateItEnds(String snap, Instant end) throws Exception {
        served.clock.set(NOON);
        served.start("mounts: {hdb: {type: local, partition: date, baseURI: db/hdb}}\n" + Served.TABLES
                + "sm: {tiers: [{name: all, mount: hdb, schedule: {snap: '" + snap + "'}}]}");
        c q = served.q("");
        q.k(".u.sub", "tide", "");
        served.clock.set(end);

        assertThat((Object[]) q.k()).containsExactly(".u.end", LocalDate.of(2026, 3, 2));
        q.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"waits", "restarts", "was asked for", "has its snap changed"})
    void oneThatFailsIsFinishedLaterAndDoesNotEndTheNext(String what) throws Exception {
        served.clock.set(NOON);
        Client client = served.start(ProcessorsTest.ASSEMBLY);
        client.post("/publish/trade", trade("2026-03-02T12:00", "OLD", 1, 1)).ok();
        Path obstacle = Files.createFile(folder.resolve("db/hdb/data/2026-03-02"));
        if (what.equals("was asked for")) {
            client.post("/eod");
        } else {
            served.clock.set(Instant.parse("2026-03-03T00:00:01Z"));
        }
        awaitEndOfDay(client, "failed");
        client.post("/publish/trade", trade("2026-03-03T00:00", "NEW", 1, 1)).ok();
        client.post("/eoi").ok();

        if (what.equals("has its snap changed")) {
            served.clock.advance(Duration.ofSeconds(10));
            served.database().parameters().edit("varve.schedule", "DEFAULT", List.of(Map.of("snap", "00:00:05")));
            assertStays(client, "NEW");
        }
        Files.delete(obstacle);
        boolean restarts = what.equals("restarts");
        client = restarts ? served.start(ProcessorsTest.ASSEMBLY) : client;
        c q = served.q("");
        q.k(".u.sub", "trade", "");
        served.clock.advance(Duration.ofMinutes(restarts ? 0 : 2));
        awaitEndOfDay(client, "completed");

        assertThat(client.column("bars", "sym")).containsExactly("NEW");
        assertThat(client.column("minutes", "sym")).containsExactly("NEW");
        assertThat(client.get("/status?dates").ok().get("dates"))
                .map(cell -> cell.get("date").asText() + " " + cell.get("tier").asText())
                .containsExactlyInAnyOrder("2026-03-02 hdb", "2026-03-03 idb");
        client.post("/publish/trade", trade("2026-03-03T00:01", "NEXT", 1, 1)).ok();
        assertThat(next(q)).isEqualTo("trade NEXT");
        q.close();
    }

    @ParameterizedTest
    @CsvSource({"trade, spy", "spy, trade"})
    void aClientIsToldBetweenTheDaysOfAllItsTables(String first, String second) throws Exception {
        served.clock.set(NOON);
        Client client = served.start(ProcessorsTest.ASSEMBLY + ProcessorsTest.SPY);
        assertThat(client.rows("{'table':'spy'}")).isEmpty();
        c q = served.q("");
        q.k(".u.sub", first, "");
        q.k(".u.sub", second, "");
        CompletableFuture<Void> release = new CompletableFuture<>();
        ProcessorsTest.Spy.beforeBatch = release::join;

        client.post("/publish/trade", trade("2026-03-02T12:00", "OLD", 1, 1)).ok();
        client.post("/eod").ok();
        client.post("/publish/trade", trade("2026-03-02T12:01", "NEW", 1, 1)).ok();
        release.complete(null);

        assertThat(List.of(next(q), next(q), next(q))).containsExactly("trade OLD", "spy 1", ".u.end 2026-03-02");
        assertThat(List.of(next(q), next(q))).containsExactlyInAnyOrder("trade NEW", "spy 2");
        q.close();
    }

    @Test
    void aSnapThatIsMovedToAnHourThatHasPassedNamesTheDayThatItEnds() throws Exception {
        served.clock.set(Instant.parse("2026-03-02T00:30:00Z"));
        Client client = served.start(ProcessorsTest.ASSEMBLY);
        client.post("/publish/trade", trade("2026-03-02T00:30", "A", 1, 1)).ok();
        served.clock.set(NOON);
        served.database().parameters().edit("varve.schedule", "DEFAULT", List.of(Map.of("snap", "09:00:00")));
        assertStays(client, "A");
        c q = served.q("");
        q.k(".u.sub", "trade", "");
        served.clock.set(Instant.parse("2026-03-03T09:00:00Z"));

        assertThat(next(q)).isEqualTo(".u.end 2026-03-02");
        q.close();
    }

    @Test
    void aSubscriberNeverStartsInADayThatHasEnded() throws Exception {
        Client client = served.start(ProcessorsTest.ASSEMBLY + ProcessorsTest.SPY);
        assertThat(client.rows("{'table':'spy'}")).isEmpty();
        CompletableFuture<Void> release = new CompletableFuture<>();
        ProcessorsTest.Spy.beforeBatch = release::join;
        client.post("/publish/trade", trade("2026-03-02T12:00", "OLD", 1, 1)).ok();
        client.post("/eod").ok();
        release.completeOnTimeout(null, 300, TimeUnit.MILLISECONDS);

        try (EventReader events = EventReader.of(client, "/subscribe/spy")) {
            client.post("/publish/trade", trade("2026-03-02T12:01", "NEW", 1, 1))
                    .ok();
            assertThat(List.of(events.next(), events.next(), events.next()))
                    .map(EventReader.Sent::name)
                    .containsExactly("subscribed", "upsert", "upsert");
        }
    }

    @Test
    void aClockThatIsALittleBehindAtARestartEndsNoDay() throws IOException {
        served.clock.set(NOON);
        Client client = served.start(ProcessorsTest.ASSEMBLY);
        client.post("/eod").ok();
        client.post("/publish/trade", trade("2026-03-02T12:00", "NEW", 1, 1)).ok();
        served.close();
        served.clock.set(NOON.minusSeconds(5));

        assertStays(served.start(ProcessorsTest.ASSEMBLY), "NEW");
    }

    /** For longer than the schedule takes to look at the clock. */
    private static void assertStays(Client client, String bar) {
        soon().during(Duration.ofMillis(300))
                .untilAsserted(() -> assertThat(client.column("bars", "sym")).containsExactly(bar));
    }

    private static void awaitEndOfDay(Client client, String stage) {
        soon().untilAsserted(() -> assertThat(client.get("/events?limit=2000").ok())
                .anyMatch(event -> event.get("event").asText().equals("eod")
                        && event.get("stage").asText().equals(stage)));
    }

    /** Of an update, its table and the second value of its first row. */
    private static String next(c q) throws IOException, c.KException {
        Object[] message = (Object[]) q.k();
        return message[0].equals("upd")
                ? message[1] + " " + Array.get(((c.Flip) message[2]).y[1], 0)
                : message[0] + " " + message[1];
    }
}
