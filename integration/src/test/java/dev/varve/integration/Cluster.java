package dev.varve.integration;

import com.kx.c;
import dev.varve.Assembly;
import dev.varve.cli.terminal.Logging;
import dev.varve.daemon.Daemon;
import dev.varve.daemon.Servers;
import dev.varve.daemon.gateway.Addresses;
import dev.varve.daemon.gateway.Gateway;
import dev.varve.daemon.service.Bounds;
import dev.varve.daemon.service.Node;
import dev.varve.testkit.MovableClock;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Daemons and gateways in this process. */
final class Cluster implements AutoCloseable {
    static final String TABLES = """
            tables:
              trade:
                prtnCol: time
                sortColsDisk: [sym, time]
                columns:
                  - {name: time, type: timestamp}
                  - {name: sym, type: symbol, attrDisk: parted, foreign: firm.sym}
                  - {name: price, type: float}
                  - {name: size, type: long}
              firm:
                type: splayed
                primaryKeys: [sym]
                columns: [{name: sym, type: symbol}, {name: sector, type: symbol}]
              note:
                type: splayed
                isSharded: true
                columns: [{name: text, type: string}]
            """;

    /** For those that are started from now on. */
    final Map<String, String> environment = new HashMap<>();

    private final Path folder;
    private final Map<URI, Servers> running = new LinkedHashMap<>();

    Cluster(Path folder) {
        this.folder = folder;
    }

    static String trade(String time, String sym, double price, long size) {
        return "{'time':'" + time + "','sym':'" + sym + "','price':" + price + ",'size':" + size + "}\n";
    }

    Client daemon(String home, String labels) throws IOException {
        return daemon(home, "name: ticks\nlabels: {" + labels + "}\n" + TABLES, null, null, 0);
    }

    Client daemon(String home, String assembly, String instance, URI primary, int port) throws IOException {
        Path file =
                Files.writeString(Files.createDirectories(folder.resolve(home)).resolve("assembly.yaml"), assembly);
        Node.Setting setting = new Node.Setting(
                Assembly.read(file),
                instance,
                primary,
                Map.copyOf(environment),
                Bounds.of(environment),
                new MovableClock(Instant.parse("2026-03-02T10:01:00Z")));
        return add(Daemon.start(setting, new Servers.Address("127.0.0.1", port, OptionalInt.of(0)), Logging::setLevel)
                .servers());
    }

    Client gateway(Client... daemons) {
        return gateway(Addresses.listed(Stream.of(daemons).map(Client::url).toList()), OptionalInt.empty());
    }

    Client gateway(Addresses addresses, OptionalInt shards) {
        return add(Servers.ofGateway(
                new Gateway(addresses, shards, environment),
                new Servers.Address("127.0.0.1", 0, OptionalInt.of(0)),
                environment));
    }

    c q(Client server, String password) throws IOException, c.KException {
        return new c("127.0.0.1", running.get(server.url()).qPort().orElseThrow(), "user:" + password);
    }

    void stop(Client server) {
        running.remove(server.url()).close();
    }

    @Override
    public void close() {
        List<Servers> newestFirst = new ArrayList<>(running.values());
        Collections.reverse(newestFirst);
        newestFirst.forEach(Servers::close);
    }

    private Client add(Servers servers) {
        running.put(servers.url(), servers);
        return new Client(servers.url());
    }
}
