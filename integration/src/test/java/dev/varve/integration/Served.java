package dev.varve.integration;

import static org.awaitility.Awaitility.await;

import com.kx.c;
import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.cli.terminal.Logging;
import dev.varve.daemon.Daemon;
import dev.varve.daemon.Servers;
import dev.varve.daemon.service.Node;
import dev.varve.testkit.MovableClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.LongStream;
import org.awaitility.core.ConditionFactory;

/** A daemon in this process, whose clock stands still until it is set. */
final class Served implements AutoCloseable {
    static final String TABLES = """
            name: harbour
            labels: {coast: north}
            tables:
              tide:
                prtnCol: time
                sortColsDisk: [gauge, time]
                columns:
                  - {name: time, type: timestamp}
                  - {name: gauge, type: symbol, attrDisk: parted}
                  - {name: id, type: long}
              gust:
                prtnCol: time
                columns:
                  - {name: time, type: timestamp}
                  - {name: mast, type: symbol}
                  - {name: id, type: long}
            """;

    final Map<String, String> environment = new HashMap<>();
    final MovableClock clock = new MovableClock(Instant.parse("2026-03-02T10:01:00Z"));

    private final Path folder;
    private Daemon daemon;

    Served(Path folder) {
        this.folder = folder;
    }

    static ConditionFactory soon() {
        return await().atMost(Duration.ofSeconds(Long.getLong("varve.patience", 120)))
                .pollInterval(Duration.ofMillis(25));
    }

    /** A row of that table. */
    static String tide(String time, long id) {
        return "{\"time\":\"" + time + "\",\"gauge\":\"pier\",\"id\":" + id + "}";
    }

    static String tide(long id) {
        return tide("2026-03-02T10:00:00", id);
    }

    /** As {@link Client#column} gives them. */
    static List<String> ids(long from, long to) {
        return LongStream.range(from, to).mapToObj(Long::toString).toList();
    }

    Client start() throws IOException {
        return start(TABLES);
    }

    /** Stops the one that is running first. */
    Client start(String assembly) throws IOException {
        return start(assembly, "127.0.0.1");
    }

    Client start(String assembly, String host) throws IOException {
        close();
        Path file = Files.writeString(folder.resolve("assembly.yaml"), assembly);
        daemon = Daemon.start(
                Node.Setting.ofWriter(Assembly.read(file), environment, clock),
                new Servers.Address(host, 0, OptionalInt.of(0)),
                Logging::setLevel);
        return new Client(daemon.url());
    }

    Database database() {
        return daemon.services().node().database();
    }

    int qPort() {
        return daemon.servers().qPort().orElseThrow();
    }

    c q(String password) throws IOException, c.KException {
        c connection = new c("127.0.0.1", qPort(), "user:" + password);
        connection.s.setSoTimeout((int) Child.PATIENCE.toMillis());
        return connection;
    }

    @Override
    public void close() {
        if (daemon != null) {
            daemon.close();
            daemon = null;
        }
    }
}
