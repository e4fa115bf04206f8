package dev.varve.daemon;

import dev.varve.daemon.service.Node;
import dev.varve.daemon.service.NodeServices;
import java.net.URI;
import java.util.function.BiConsumer;

/** A database that is being served. Closing it waits for the change that the database is making. */
public record Daemon(NodeServices services, Servers servers) implements AutoCloseable {
    /** Returns when the database has recovered. {@code logLevel} takes a logger's name and a level. */
    public static Daemon start(Node.Setting setting, Servers.Address address, BiConsumer<String, String> logLevel) {
        NodeServices services = new NodeServices(setting);
        return new Daemon(services, Servers.ofDaemon(services, address, setting.environment(), logLevel));
    }

    public URI url() {
        return servers.url();
    }

    @Override
    public void close() {
        servers.close();
    }
}
