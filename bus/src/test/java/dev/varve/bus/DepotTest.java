package dev.varve.bus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.disk.LocalDisk;
import dev.varve.engine.Internals;
import dev.varve.engine.Writer;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class DepotTest {
    @TempDir
    private Path folder;

    private Database database;
    private DeadLetters deadLetters;

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void unreadableAndRepeatedLettersAreSetAsideOnceAndThePositionPassesAll() {
        Depot depot = depot();
        List<Letter> letters = IntStream.range(0, 100)
                .mapToObj(n -> letter(n, n % 10 == 9 ? "{" : "{\"id\":" + (n % 25 == 7 ? 0 : n) + "}"))
                .toList();
        depot.deliver(new Delivery(letters, Map.of()));

        assertThat(database.status().tables().get(0).rows()).isEqualTo(86);
        assertThat(deadLetters.latest())
                .map(letter -> Integer.parseInt(letter.get("position").toString()))
                .containsExactlyInAnyOrder(7, 32, 57, 82, 9, 19, 29, 39, 49, 59, 69, 79, 89, 99);
        assertThat(writer().sequencer().positions("")).isEqualTo(Map.of("feed", 99L));
    }

    @Test
    @Timeout(60)
    void thePumpOutlivesWhateverASourceThrows() throws InterruptedException {
        CountDownLatch attempts = new CountDownLatch(3);
        Connection.Opener failing = positions -> {
            attempts.countDown();
            throw new AssertionError("odd");
        };
        try (Pump pump = new Pump(failing, Map::of, depot(), Duration.ZERO)) {
            attempts.await();
            assertThat(pump.report().cause()).contains("odd");
        }
    }

    private Depot depot() {
        Assembly assembly = Assembly.builder("test", folder)
                .table("t", table -> table.column("id", "long").attribute("id", "unique"))
                .build();
        database = Database.open(assembly);
        deadLetters = new DeadLetters(new LocalDisk(), folder, Clock.systemUTC());
        return new Depot(
                new Depot.Setting(
                        Internals.ofAssembly(assembly), writer(), Clock.systemUTC(), 1000, false, (table, rows) -> {}),
                deadLetters);
    }

    private Writer writer() {
        return Internals.ofDatabase(database).writer();
    }

    private static Letter letter(long position, String json) {
        return new Letter(
                Map.of("feed", position),
                () -> Long.toString(position),
                new Letter.Raw("t", json.getBytes(UTF_8), null));
    }
}
