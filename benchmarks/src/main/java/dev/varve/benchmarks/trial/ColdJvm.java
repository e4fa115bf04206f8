package dev.varve.benchmarks.trial;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs a main class in a JVM of its own, with a small heap. The class prints one number. */
final class ColdJvm {
    private static final Duration LOOK_EVERY = Duration.ofMillis(20);

    private ColdJvm() {}

    /** {@code peakBytes} is the most anonymous memory that it was seen to have. */
    record Outcome(long number, long peakBytes) {}

    static Outcome run(Class<?> main, Map<String, String> environment, Object... arguments)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(Machine.java(main, "-Xmx512m"));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().putAll(environment);
        Machine.settle();
        Process process = builder.start();
        long peak = 0;
        while (!process.waitFor(LOOK_EVERY.toMillis(), TimeUnit.MILLISECONDS)) {
            peak = Math.max(peak, Machine.anonymousBytes(process));
        }
        if (process.exitValue() != 0) {
            throw new IOException(main.getSimpleName() + " failed with status " + process.exitValue());
        }
        return new Outcome(Long.parseLong(new String(process.getInputStream().readAllBytes(), UTF_8).strip()), peak);
    }
}
