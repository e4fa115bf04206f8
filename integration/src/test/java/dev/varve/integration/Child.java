package dev.varve.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Another process, whose output goes to files so that it never waits for a reader. Closing it kills it. */
final class Child implements AutoCloseable {
    static final Path CHECKOUT = Path.of(System.getProperty("varve.checkout", ".."));

    /** Only a guard against a hang. */
    static final Duration PATIENCE = Duration.ofMinutes(5);

    static final String ADD_OPENS = "--add-opens=java.base/java.nio=ALL-UNNAMED";
    static final List<String> ARROW_FLAGS =
            List.of(ADD_OPENS, "--enable-native-access=ALL-UNNAMED", "-Dsun.misc.unsafe.memory.access=allow");

    record Ending(int code, String out, String err) {
        /** Standard output, of a process that must have succeeded without a word on standard error. */
        String output() {
            assertThat(this).isEqualTo(new Ending(0, out, ""));
            return out;
        }
    }

    private final Path out;
    private final Path err;
    private final Process process;

    Child(Path folder, Map<String, String> environment, List<String> command) throws IOException {
        out = Files.createTempFile(folder, "child", ".out");
        err = Files.createTempFile(folder, "child", ".err");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("KXI_") || name.contains("JAVA_OPT"));
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** Starts a class of this test's class path in a JVM that is set up for Arrow. */
    static Child java(Path folder, Class<?> main, String... arguments) throws IOException {
        return java(folder, ARROW_FLAGS, main, arguments);
    }

    static Child java(Path folder, List<String> flags, Class<?> main, String... arguments) throws IOException {
        return new Child(folder, Map.of(), command(flags, main, arguments));
    }

    static List<String> command(List<String> flags, Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(flags);
        command.addAll(
                List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", System.getProperty("java.class.path")));
        command.add(main.getName());
        command.addAll(List.of(arguments));
        return command;
    }

    /** Runs a command of Varve's in a folder. */
    static Ending varve(Path folder, String... arguments) throws IOException, InterruptedException {
        return java(folder, Main.class, arguments).finish();
    }

    static Ending varve(Path folder, Map<String, String> environment, String... arguments)
            throws IOException, InterruptedException {
        return start(folder, environment, arguments).finish();
    }

    static Child start(Path folder, Map<String, String> environment, String... arguments) throws IOException {
        return new Child(folder, environment, command(ARROW_FLAGS, Main.class, arguments));
    }

    long pid() {
        return process.pid();
    }

    String errors() throws IOException {
        return new String(Files.readAllBytes(err), UTF_8);
    }

    /** The whole lines that it has printed so far. */
    List<String> lines() throws IOException {
        String text = Files.readString(out);
        return text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
    }

    void requireRunning() throws IOException {
        assertThat(process.isAlive()).as(Files.readString(err)).isTrue();
    }

    /** Ends its standard input, and waits for it. */
    Ending finish() throws IOException, InterruptedException {
        try {
            process.getOutputStream().close();
            assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .as("the process ends")
                    .isTrue();
            return new Ending(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            kill();
        }
    }

    /** With SIGTERM. It has gone on return. */
    Ending terminate() throws IOException, InterruptedException {
        process.toHandle().destroy();
        return finish();
    }

    /** With SIGKILL. It has gone on return. */
    void kill() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
