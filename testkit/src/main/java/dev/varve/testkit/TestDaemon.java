package dev.varve.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.opentest4j.AssertionFailedError;

/**
 * A daemon in a process of its own, on free ports of loopback. Register it with {@code @RegisterExtension}, or close it
 * yourself. Its settings apply from its next start. Thread-safe.
 */
public final class TestDaemon implements AfterEachCallback, AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final Function<Scratch, Path> file;
    private final boolean temporary;
    private final Scratch scratch = new Scratch();
    private final Map<String, String> environment = new HashMap<>();
    private List<String> flags = List.of();
    private @Nullable MovableClock clock;
    private @Nullable String token;
    private @Nullable DaemonProcess process;
    private Runnable leaveClock = () -> {};

    private TestDaemon(Function<Scratch, Path> file, boolean temporary) {
        this.file = file;
        this.temporary = temporary;
    }

    /** From an assembly's text. Its locations are put in a temporary folder, with folders in place of buckets. */
    public static TestDaemon of(String assembly) {
        return new TestDaemon(scratch -> scratch.write(assembly), true);
    }

    /** As {@link #of(String)}. The file's bus is still connected to. */
    public static TestDaemon of(Path assemblyFile) {
        return new TestDaemon(scratch -> assemblyFile.toAbsolutePath(), true);
    }

    /** For a folder's {@code assembly.yaml}, with its locations as they are written. Nothing there is ever deleted. */
    public static TestDaemon in(Path folder) {
        return new TestDaemon(scratch -> folder.toAbsolutePath().resolve("assembly.yaml"), false);
    }

    /** Adds variables. It inherits none that starts with {@code KXI_} or {@code VARVE_}. */
    public synchronized TestDaemon environment(Map<String, String> variables) {
        environment.putAll(variables);
        return this;
    }

    /** Those of {@code varve run}, in place of any earlier ones. */
    public synchronized TestDaemon flags(String... given) {
        flags = List.of(given);
        return this;
    }

    /** In place of the system's. */
    public synchronized TestDaemon clock(MovableClock movable) {
        clock = movable;
        return this;
    }

    /** What {@link #publish} and {@link #assertThat} present, if the daemon has tokens. */
    public synchronized TestDaemon token(String bearer) {
        token = bearer;
        return this;
    }

    /**
     * Returns when it serves.
     *
     * @throws IllegalStateException with its log, if it ends instead
     */
    public TestDaemon start() {
        URI unused = launch().url();
        return this;
    }

    /** Starts it without waiting, to start several side by side or to kill one while it recovers. */
    public synchronized TestDaemon launch() {
        if (process != null && process.handle().isAlive()) {
            throw new IllegalStateException("the daemon is running already");
        }
        Path assembly = file.apply(scratch);
        List<String> all = new ArrayList<>(flags);
        all.add("--assembly=" + assembly);
        if (temporary) {
            all.add("--root=" + scratch.root());
        }
        process = Scratch.unchecked(() -> new DaemonProcess(
                requireNonNull(assembly.getParent()), scratch.folder(), environment, shareClock(), all));
        return this;
    }

    /** With SIGTERM. Gives its exit code, once it has gone. */
    public int stop() {
        return Scratch.unchecked(started()::terminate);
    }

    /** With SIGKILL, if it is running. It has gone on return. */
    public synchronized void kill() {
        if (process != null) {
            process.kill();
        }
    }

    /** Kills it, and deletes its database. Not for one that is {@link #in} a folder of the caller's. */
    public synchronized void clear() {
        if (!temporary) {
            throw new IllegalStateException("only a temporary database is cleared");
        }
        kill();
        scratch.clearRoot();
    }

    /** It waits until the daemon serves, and differs from one start to the next. */
    public URI url() {
        return Scratch.unchecked(started()::address).url();
    }

    /** As {@link #url}. */
    public int qPort() {
        return Scratch.unchecked(started()::address).qPort();
    }

    /** That of its last start. */
    public ProcessHandle process() {
        return started().handle();
    }

    /** What it has written to standard error since its last start. */
    public String log() {
        return Scratch.unchecked(started()::log);
    }

    /** Publishes CSV with a header and every column, as {@code POST /publish} needs. It is one batch, and durable on return. */
    public void publish(String table, String csv) {
        String path = "/publish/" + URLEncoder.encode(table, UTF_8).replace("+", "%20");
        byte[] unused = Scratch.unchecked(() -> post(path, "text/csv", "application/json", csv));
    }

    /** For a query as {@code getData} takes it, in JSON. */
    public TableAssert assertThat(String request) {
        return new TableAssert(
                () -> {
                    byte[] rows = post("/data", "application/json", "application/vnd.apache.arrow.stream", request);
                    try (BufferAllocator allocator = new RootAllocator()) {
                        return TableAssert.Answer.of(new ArrowStreamReader(new ByteArrayInputStream(rows), allocator));
                    }
                },
                Duration.ZERO);
    }

    /** Kills it, and deletes its log and its temporary database. */
    @Override
    public synchronized void close() {
        kill();
        process = null;
        leaveClock.run();
        scratch.delete();
    }

    @Override
    public void afterEach(ExtensionContext context) {
        close();
    }

    /** Gives the JVM's flags for it. */
    private List<String> shareClock() throws IOException {
        leaveClock.run();
        if (clock == null) {
            return List.of();
        }
        Path time = scratch.folder().resolve("time");
        leaveClock = clock.lead(SharedTime.in(time)::set);
        return List.of("-D" + DaemonMain.CLOCK + "=" + time);
    }

    private synchronized DaemonProcess started() {
        if (process == null) {
            throw new IllegalStateException("the daemon has not been started");
        }
        return process;
    }

    private synchronized Optional<String> token() {
        return Optional.ofNullable(token);
    }

    /** A refusal that may pass is a failed assertion, which can be waited out. Any other is the caller's mistake. */
    private byte[] post(String path, String type, String accepted, String body)
            throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(url().resolve(path))
                .timeout(DaemonProcess.PATIENCE)
                .header("Content-Type", type)
                .header("Accept", accepted)
                .POST(HttpRequest.BodyPublishers.ofString(body));
        token().ifPresent(bearer -> request.header("Authorization", "Bearer " + bearer));
        HttpResponse<byte[]> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        if (response.statusCode() == HttpURLConnection.HTTP_OK) {
            return response.body();
        }
        String cause = "the daemon answered " + response.statusCode() + ": " + new String(response.body(), UTF_8);
        if (response.statusCode() >= HttpURLConnection.HTTP_INTERNAL_ERROR) {
            throw new AssertionFailedError(cause);
        }
        throw new IllegalArgumentException(cause);
    }
}
