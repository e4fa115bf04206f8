package dev.varve.integration;

import static dev.varve.integration.Served.soon;
import static dev.varve.integration.Served.tide;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Days pass for a daemon that nobody tells what to do. */
class ScheduleTest extends ServedTest {
    private static final String ASSEMBLY = Served.TABLES + """
            mounts:
              idb: {type: local, partition: ordinal, baseURI: db/idb}
              hdb: {type: local, partition: date, baseURI: db/hdb}
              objects: {type: object, partition: date, baseURI: db/bucket}
            elements:
              sm:
                tiers:
                  - {name: idb, mount: idb, schedule: {freq: 0D00:10:00}}
                  - {name: hot, mount: hdb, schedule: {snap: 01:35:00}, retain: {time: 1 day}}
                  - {name: cold, mount: objects, store: db/bucket}
            """;

    private final Map<String, List<String>> published = new TreeMap<>();
    private Client client;
    private int nextId;

    @Test
    void eachRowEndsInItsDate() throws IOException {
        client = served.start(ASSEMBLY);
        publish("02T10:00");
        at("02T10:10", "02 idb 1");

        at("02T23:59", "02 idb 1");
        publish("02T23:59:59.999999999", "03T00:00");
        at("03T01:34", "02 idb 2", "03 idb 1");
        publish("02T23:58");
        at("03T01:35", "02 hot 3", "03 hot 1");
        publish("02T23:57", "03T01:35");
        at("03T01:40", "02 hot 3", "02 idb 1", "03 hot 1", "03 idb 1");

        at("03T23:50", "02 hot 3", "02 idb 1", "03 hot 1", "03 idb 1");
        publish("03T23:50");
        served.close();
        served.clock.set(Instant.parse("2026-03-04T06:00:00Z"));
        client = served.start(ASSEMBLY);
        at("04T06:00", "02 cold 4", "03 hot 3");

        publish("02T12:00", "03T12:00", "04T06:00");
        at("05T01:35", "02 cold 5", "03 cold 4", "04 hot 1");

        published.forEach((day, ids) -> assertThat(
                        client.rows("{'table':'tide','sortCols':['id'],'startTS':'2026-03-" + day + "','endTS':'"
                                        + LocalDate.parse("2026-03-" + day).plusDays(1) + "'}")
                                .findValuesAsText("id"))
                .isEqualTo(ids));
        assertThat(client.get("/status").ok().get("nextEod").asText()).startsWith("2026-03-06T01:35");
        assertThat(client.get("/events?limit=2000").ok())
                .filteredOn(event -> event.get("event").asText().equals("eod")
                        && event.get("stage").asText().equals("completed"))
                .map(event -> event.get("time").asText())
                .containsExactly("2026-03-03T01:35:00Z", "2026-03-04T06:00:00Z", "2026-03-05T01:35:00Z");
    }

    private void publish(String... times) {
        for (String time : times) {
            published
                    .computeIfAbsent(time.substring(0, 2), day -> new ArrayList<>())
                    .add(Integer.toString(nextId));
            client.post("/publish/tide", tide("2026-03-" + time, nextId++)).ok();
        }
    }

    /** Sets the clock, and waits until the days of March have these rows in these tiers, and nothing is running. */
    private void at(String time, String... expected) {
        Instant now = Instant.parse("2026-03-" + time + ":00Z");
        served.clock.set(now);
        soon().during(Duration.ofMillis(300))
                .untilAsserted(() -> assertThat(client.get("/status?dates").ok().get("dates"))
                        .map(cell -> cell.get("date").asText().substring(8) + " "
                                + cell.get("tier").asText() + " " + cell.get("rows"))
                        .containsExactlyInAnyOrder(expected));
    }
}
