package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code varve run} as a process of its own. */
record Running(Child child, Client client, int qPort) implements AutoCloseable {
    private static final Pattern SERVING = Pattern.compile("serving .* at (\\S+) and q port (\\d+)");

    /** It is not waited for. */
    static Child launch(Path folder, Map<String, String> environment, String... flags) throws IOException {
        return Child.start(
                folder,
                environment,
                Stream.concat(Stream.of("run", "--port", "0", "--q-port", "0"), Stream.of(flags))
                        .toArray(String[]::new));
    }

    static Running start(Path folder, Map<String, String> environment, String... flags) throws IOException {
        return of(launch(folder, environment, flags));
    }

    /** Waits until it serves. */
    static Running of(Child child) throws IOException {
        try {
            Served.soon().until(() -> {
                child.requireRunning();
                return !child.lines().isEmpty();
            });
            Matcher serving = SERVING.matcher(child.lines().get(0));
            assertThat(serving.matches()).as(child.lines().get(0)).isTrue();
            return new Running(child, new Client(URI.create(serving.group(1))), Integer.parseInt(serving.group(2)));
        } catch (RuntimeException | AssertionError e) {
            child.kill();
            throw e;
        }
    }

    @Override
    public void close() {
        child.kill();
    }
}
