package dev.varve.cli;

import dev.varve.Event;
import dev.varve.cli.relay.RelayServer;
import dev.varve.cli.terminal.Logging;
import dev.varve.cli.terminal.ProgressBars;
import dev.varve.cli.terminal.Terminal;
import dev.varve.daemon.Daemon;
import dev.varve.daemon.Servers;
import dev.varve.daemon.service.Node;
import dev.varve.daemon.service.NodeServices;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Services;
import dev.varve.fault.Fault;
import dev.varve.parameter.LiveSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a daemon in this process, with its log and its door for other commands. */
final class Hosting {
    private static final Logger LOG = LoggerFactory.getLogger(Hosting.class);

    private Hosting() {}

    /** It stops when {@code meanwhile} returns. */
    static void serve(Node.Setting setting, Servers.Address address, Terminal terminal, Consumer<Daemon> meanwhile) {
        Logging.forDaemon(terminal);
        setting.assembly().warnings().forEach(LOG::warn);
        try (Daemon daemon = Daemon.start(setting, address, Logging::setLevel);
                RelayServer relay = !setting.writes()
                        ? null
                        : new RelayServer(
                                daemon.services().node().assembly(),
                                (caller, folder, arguments) -> relayed(daemon.services(), caller, folder, arguments))) {
            terminal.println("serving " + daemon.services().node().assembly().name() + " at " + daemon.servers());
            followLogLevels(daemon.services().node());
            meanwhile.accept(daemon);
            LOG.info("stopping");
        }
        LOG.info("stopped");
    }

    /** Until the database closes. */
    private static void followLogLevels(Node node) {
        try {
            node.core()
                    .parameters()
                    .watch(LiveSettings.LOG, new LiveSettings(node.assembly())::overrides)
                    .tell(Logging.overriding());
        } catch (Fault unreadable) {
            LOG.warn("{} cannot be read, and is not followed: {}", LiveSettings.LOG, unreadable.getMessage());
        }
    }

    /** The caller's bars show the operations that start on its thread, and its standard error gets their warnings. */
    private static int relayed(NodeServices services, Terminal caller, Path folder, List<String> arguments) {
        Thread own = Thread.currentThread();
        Consumer<Event> bars = ProgressBars.on(caller);
        Consumer<Event> listener = event -> {
            if (event.stage() != Event.Stage.STARTED || Thread.currentThread().equals(own)) {
                bars.accept(event);
            }
        };
        services.listeners().add(listener);
        try (Services.Visit visit = services.visit()) {
            return Logging.copyingTo(
                    caller, () -> Main.runRelayed(caller, folder, services.node(), arguments.toArray(String[]::new)));
        } catch (Refusal refusal) {
            caller.error(refusal.cause());
            return Exit.FAILURE.code();
        } finally {
            services.listeners().remove(listener);
        }
    }
}
