package dev.varve.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One run of {@code varve run}, on this JVM's class path. Its output goes to files, so that it never waits for a
 * reader.
 */
final class DaemonProcess {
    /** Only a guard against a hang. */
    static final Duration PATIENCE = Duration.ofMinutes(5);

    private static final Pattern SERVING = Pattern.compile("(?m)^serving .* at (\\S+) and q port (\\d+)\\R");
    private static final Duration LOOK_EVERY = Duration.ofMillis(20);

    /** A test's daemon ends too soon to repay the optimising compiler, or a concurrent collector. */
    private static final List<String> JVM_FLAGS = List.of(
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "--enable-native-access=ALL-UNNAMED",
            "-Dsun.misc.unsafe.memory.access=allow",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC");

    /** The class path may have another logging library ahead of the daemon's. */
    private static final List<String> LOG_FLAGS = List.of(
            "-Dslf4j.provider=ch.qos.logback.classic.spi.LogbackServiceProvider", "-Dslf4j.internal.verbosity=WARN");

    record Address(URI url, int qPort) {}

    private final Path out;
    private final Path err;
    private final Process process;

    /** Varve's own variables are not inherited, so that a test means the same on every machine. */
    DaemonProcess(Path folder, Path logs, Map<String, String> environment, List<String> jvmFlags, List<String> flags)
            throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(JVM_FLAGS);
        command.addAll(LOG_FLAGS);
        command.addAll(jvmFlags);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), DaemonMain.class.getName(), "run"));
        command.addAll(flags);
        Stream.of("--port", "--q-port")
                .filter(port -> flags.stream().noneMatch(flag -> flag.equals(port) || flag.startsWith(port + "=")))
                .forEach(port -> command.add(port + "=0"));
        out = Files.createTempFile(logs, "daemon", ".out");
        err = Files.createTempFile(logs, "daemon", ".err");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().removeIf(name -> name.matches("(KXI|VARVE)_.*|.*JAVA_OPT.*"));
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** Waits until it serves. */
    Address address() throws IOException, InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (process.isAlive() && System.nanoTime() - deadline < 0) {
            Matcher serving = SERVING.matcher(new String(Files.readAllBytes(out), UTF_8));
            if (serving.find()) {
                return new Address(URI.create(serving.group(1)), Integer.parseInt(serving.group(2)));
            }
            Thread.sleep(LOOK_EVERY.toMillis());
        }
        throw new IllegalStateException((process.isAlive()
                        ? "the daemon does not serve"
                        : "the daemon has ended with code " + process.exitValue())
                + ":\n" + log());
    }

    ProcessHandle handle() {
        return process.toHandle();
    }

    String log() throws IOException {
        return new String(Files.readAllBytes(err), UTF_8);
    }

    /** Gives its exit code. */
    int terminate() throws IOException, InterruptedException {
        process.toHandle().destroy();
        if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
            kill();
            throw new IllegalStateException("the daemon did not stop:\n" + log());
        }
        return process.exitValue();
    }

    void kill() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }
}
