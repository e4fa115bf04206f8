package dev.varve.servers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A child process in a folder of its own, which cannot outlive this one. */
final class ServerProcess implements AutoCloseable {
    static final Path MODULE =
            Path.of(System.getProperty("varve.checkout", ".."), "test-servers").toAbsolutePath();

    /** Only a guard against a hang. */
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    /** Kills the command when its standard input ends, as it does however this process dies. */
    private static final String TETHER = "exec 3<&0; (cat <&3 >/dev/null; kill -9 $$) & exec \"$@\" </dev/null";

    private final Path folder;
    private final Path log;
    private final Process process;

    ServerProcess(Path folder, Map<String, String> environment, List<String> command) throws IOException {
        this.folder = folder;
        this.log = folder.resolve("log");
        List<String> tethered = new ArrayList<>(List.of("sh", "-c", TETHER, "sh"));
        tethered.addAll(command);
        ProcessBuilder builder = new ProcessBuilder(tethered)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        this.process = builder.start();
    }

    static Path newFolder() throws IOException {
        return Files.createTempDirectory("varve-server-");
    }

    /** Waits for the line in which the server names the port that it chose. Closes on failure. */
    URI awaitEndpoint(Pattern portLine) throws IOException {
        try {
            await().atMost(PATIENCE)
                    .until(() -> !process.isAlive() || portLine.matcher(log()).find());
            Matcher port = portLine.matcher(log());
            if (!port.find()) {
                throw new IllegalStateException("the server did not start:\n" + log());
            }
            return URI.create("http://127.0.0.1:" + port.group(1));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    void awaitSuccess() throws IOException {
        await().atMost(PATIENCE).until(() -> !process.isAlive());
        if (process.exitValue() != 0) {
            throw new IllegalStateException("the command failed:\n" + log());
        }
    }

    /** Waits for a server that was given its port. */
    void awaitPort(int port) throws IOException {
        await().atMost(PATIENCE).until(() -> !process.isAlive() || accepts(port));
        if (!process.isAlive()) {
            throw new IllegalStateException("the server did not start:\n" + log());
        }
    }

    /** With SIGKILL. Its folder stays. */
    void kill() throws IOException {
        process.getOutputStream().close();
        process.onExit().join();
    }

    @Override
    public void close() {
        try {
            kill();
            try (Stream<Path> paths = Files.walk(folder)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String log() throws IOException {
        return Files.readString(log, ISO_8859_1);
    }

    /** A program of this JDK's. */
    static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    private static boolean accepts(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException e) {
            return false;
        }
    }
}
