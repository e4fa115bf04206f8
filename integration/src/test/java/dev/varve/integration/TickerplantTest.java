package dev.varve.integration;

import static dev.varve.integration.Served.ids;
import static dev.varve.integration.Served.soon;
import static org.assertj.core.api.Assertions.assertThat;

import com.kx.c;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TickerplantTest extends ServedTest {
    private JavaTickerplant plant;

    @BeforeEach
    void startPlant() throws IOException {
        plant = new JavaTickerplant(folder.resolve("tick"), LocalDate.parse("2026-02-10"));
    }

    @AfterEach
    void stopPlant() throws IOException {
        plant.close();
    }

    @Test
    void followsTheLogAndTheSocketThroughADisconnectAndADaysEnd() throws IOException {
        batch();
        plant.update("tide", 4);
        Client client = subscribe("");
        batch();
        awaitRows(client, 16);

        plant.disconnect();
        batch();
        plant.update("gust", 1);
        soon().until(() -> plant.subscriptions() == 2);
        plant.endDay();
        soon().until(() -> client.get("/status").ok().at("/tiers/2/rows").asInt() == 23);
        batch();
        awaitRows(client, 29);

        assertThat(client.column("tide", "id")).isEqualTo(ids(0, 24));
        assertThat(client.column("gust", "id")).isEqualTo(ids(0, 5));
        assertThat(perDay(client)).containsExactly("2026-02-10 19", "2026-02-11 5");
    }

    @Test
    void theDayEndsWhereTheTickerplantsDoesAndHasItsDate() throws Exception {
        Client client = subscribe("");
        c q = served.q("");
        q.k(".u.sub", "gust", "");
        batch();
        plant.endDay();
        batch();

        assertThat((Object[]) q.k()).startsWith("upd");
        assertThat((Object[]) q.k()).containsExactly(".u.end", LocalDate.parse("2026-02-10"));
        assertThat((Object[]) q.k()).startsWith("upd");
        soon().until(() -> client.get("/status").ok().at("/tiers/2/rows").asInt() == 6);
        q.close();
    }

    @Test
    void neitherTheSnapNorAnotherConnectionEndsTheDayAgain() throws Exception {
        served.clock.set(Instant.parse("2026-02-10T23:59:59Z"));
        Client client = subscribe("");
        c q = served.q("");
        q.k(".u.sub", "gust", "");
        plant.endDay();
        assertThat((Object[]) q.k()).startsWith(".u.end");

        served.clock.advance(Duration.ofSeconds(2));
        plant.disconnect();
        soon().during(Duration.ofMillis(300)).until(() -> plant.subscriptions() == 2);
        batch();
        assertThat((Object[]) q.k()).startsWith("upd");

        served.clock.advance(Duration.ofDays(2));
        assertThat((Object[]) q.k()).startsWith(".u.end");
        soon().until(() -> client.get("/status").ok().at("/tiers/2/rows").asInt() == 6);
        q.close();
    }

    @Test
    void daysThatPassedWhileItWasStoppedAreReadFromTheirLogs() throws IOException {
        batch();
        awaitRows(subscribe(""), 6);
        served.close();
        for (int day = 0; day < 2; day++) {
            batch();
            plant.endDay();
        }
        batch();

        Client client = subscribe("");
        awaitRows(client, 24);
        assertThat(client.column("tide", "id")).isEqualTo(ids(0, 20));
        assertThat(perDay(client)).containsExactly("2026-02-10 10", "2026-02-11 5", "2026-02-12 5");
    }

    @Test
    void randomBatchesDisconnectsAndRestartsLoseAndRepeatNothing() throws IOException {
        Random random = new Random(Long.getLong("varve.seed", 7));
        Client client = subscribe("");
        long rows = 0;
        for (int step = 0; step < 300; step++) {
            int choice = random.nextInt(100);
            if (choice < 65) {
                plant.update("tide", choice % 5);
                rows += choice % 5;
            } else if (choice < 90) {
                plant.flush();
            } else if (choice < 95) {
                plant.disconnect();
            } else if (choice < 97) {
                plant.endDay();
            } else {
                client = subscribe("");
            }
        }
        plant.flush();

        awaitRows(client, rows);
        assertThat(client.column("tide", "id")).isEqualTo(ids(0, rows));
    }

    @Test
    void aLogThatHasLostRowsStopsIngestUntilTheLossIsAccepted() throws IOException {
        batch();
        Client client = subscribe("");
        awaitRows(client, 6);
        plant.loseLog();

        soon().until(() -> client.get("/health").status() == 503);
        assertThat(client.ingest().get("cause").asText()).contains("the log of 2026-02-10 has 0 rows", "acceptLoss");
        subscribe(", acceptLoss: true");
        batch();
        Client accepting = subscribe(", acceptLoss: true");
        awaitRows(accepting, 12);
        assertThat(accepting.column("tide", "id")).isEqualTo(ids(0, 10));
    }

    @Test
    void aLogThatWasReplacedAndHasGrownBackIsNotTakenForTheOld() throws IOException {
        batch();
        awaitRows(subscribe(""), 6);
        served.close();
        plant.loseLog();
        batch();
        batch();

        assertThat(causeOfStop()).contains("is not the one that table");
    }

    @Test
    void aDamagedLogStopsIngestAfterItsGoodRecords() throws IOException {
        batch();
        Files.write(plant.log(), new byte[] {77, 77}, StandardOpenOption.APPEND);
        batch();

        assertThat(causeOfStop()).contains("sym2026.02.10", "cannot be read");
        Client accepting = subscribe(", acceptLoss: true");
        batch();
        awaitRows(accepting, 12);
        assertThat(accepting.column("tide", "id")).startsWith("0", "1", "2", "3", "4", "10");
    }

    @Test
    void aMissedDaysLogThatWasPackedIsNotTakenForADayOff() throws IOException {
        subscribe("");
        served.close();
        plant.endDay();
        batch();
        Path missed = plant.log();
        plant.endDay();
        Files.move(missed, Path.of(missed + ".gz"));

        assertThat(causeOfStop()).contains("the log of 2026-02-11 is missing");
    }

    @Test
    void aLogsColumnsGoByTheTickerplantsNamesAndABadRowGoesAlone() throws IOException {
        plant.spoilt = 1;
        batch();
        String reordered =
                "{name: t, tables: {tide: {prtnCol: time, columns: [{name: id, type: long}, {name: gauge, type: symbol}, {name: time, type: timestamp}]}}, ";
        Client client = served.start(reordered + plant.bus("") + "}");
        awaitRows(client, 4);
        plant.spoilt = 8;
        batch();
        awaitRows(client, 8);

        assertThat(client.column("tide", "id")).containsExactly("0", "2", "3", "4", "5", "6", "7", "9");
        assertThat(client.get("/dead-letters").ok()).hasSize(2);
    }

    @Test
    void anEndThatIsCalledByHandLeavesTheDayAsItIs() throws Exception {
        batch();
        awaitRows(subscribe(""), 6);
        plant.callEndAndUpdate();
        Client client = subscribe("");
        batch();
        awaitRows(client, 13);

        assertThat(perDay(client)).containsExactly("2026-02-10 11");
    }

    private String causeOfStop() throws IOException {
        Client client = served.start(Served.TABLES + plant.bus(""));
        soon().until(() -> client.get("/health").status() == 503);
        assertThat(client.ingest().get("lag").isNull()).isTrue();
        return client.ingest().get("cause").asText();
    }

    /** Five rows of tide in two records, one of gust, and some of a table that is not kept. */
    private void batch() throws IOException {
        plant.update("tide", 2);
        plant.update("gust", 1);
        plant.update("other", 7);
        plant.update("tide", 3);
        plant.flush();
    }

    private Client subscribe(String more) throws IOException {
        Client client = served.start(Served.TABLES + plant.bus(more));
        soon().until(() -> client.ingest().get("state").asText().equals("consuming"));
        return client;
    }

    private static void awaitRows(Client client, long rows) {
        soon().until(client::stored, stored -> stored >= rows);
    }

    private static List<String> perDay(Client client) {
        return client.rows("{'table':'tide','bucket':'1d','agg':[['n','count','id']],'sortCols':['time']}")
                .valueStream()
                .map(row -> row.get("time").asText().substring(0, 10) + " " + row.get("n"))
                .toList();
    }
}
