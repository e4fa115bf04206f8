package dev.varve.cli;

import dev.varve.daemon.Servers;
import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a daemon listens. */
final class ServeFlags {
    static final String HOST = "The address to listen on. By default loopback; any other needs authentication.";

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

    @Option(names = "--host", paramLabel = "HOST", description = HOST)
    String host = "127.0.0.1";

    Servers.Address address(Map<String, String> environment) {
        return new Servers.Address(
                host,
                port("--port", port, "KXI_PORT", environment).orElse(Servers.Address.USUAL_PORT),
                qPort == null ? OptionalInt.empty() : OptionalInt.of(number("--q-port", qPort)));
    }

    /** That of a flag, or else of a variable. */
    static OptionalInt port(String flag, @Nullable String given, String variable, Map<String, String> environment) {
        String text = given != null ? given : environment.getOrDefault(variable, "");
        return given == null && text.isEmpty()
                ? OptionalInt.empty()
                : OptionalInt.of(number(given != null ? flag : variable, text));
    }

    private static int number(String source, String text) {
        if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > LAST_PORT) {
            throw Fault.request(source + ": " + Visible.excerpt(text) + " is not a port, from 0 to " + LAST_PORT);
        }
        return Integer.parseInt(text);
    }
}
