package dev.varve.cli;

import dev.varve.daemon.Daemon;
import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a daemon listens. */
final class ServeFlags {
    private static final int USUAL_PORT = 8080;
    private static final int LAST_PORT = 65_535;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "For HTTP. By default KXI_PORT, or else 8080; 0 is any that is free.")
    @Nullable
    String port;

    @Option(names = "--q-port", paramLabel = "N", description = "For q IPC, which is otherwise not served.")
    @Nullable
    String qPort;

    @Option(
            names = "--host",
            paramLabel = "HOST",
            description = "The address to listen on. By default loopback; any other needs authentication.")
    String host = "127.0.0.1";

    Daemon.Address address(Map<String, String> environment) {
        String variable = environment.getOrDefault("KXI_PORT", "");
        return new Daemon.Address(
                host,
                port != null ? number("--port", port) : variable.isEmpty() ? USUAL_PORT : number("KXI_PORT", variable),
                qPort == null ? OptionalInt.empty() : OptionalInt.of(number("--q-port", qPort)));
    }

    private static int number(String source, String text) {
        if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > LAST_PORT) {
            throw Fault.request(source + ": " + Visible.excerpt(text) + " is not a port, from 0 to " + LAST_PORT);
        }
        return Integer.parseInt(text);
    }
}
