package dev.varve.benchmarks.trial;

import com.sun.management.OperatingSystemMXBean;
import dev.varve.benchmarks.engine.Engine;
import dev.varve.benchmarks.engine.Store;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The computer that the benchmark runs on. */
public final class Machine {
    private static final Path PROCESSORS = Path.of("/proc/cpuinfo");

    private Machine() {}

    /** Clears away garbage and dirty pages, so that the next work does not pay for the last. */
    static void settle() throws IOException, InterruptedException {
        System.gc();
        int status = new ProcessBuilder("sync").start().waitFor();
        if (status != 0) {
            throw new IOException("sync failed with status " + status);
        }
    }

    /** The command that runs a main class in another JVM. */
    public static List<String> java(Class<?> main, String option) {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                option,
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "--enable-native-access=ALL-UNNAMED",
                "-Dsun.misc.unsafe.memory.access=allow",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName());
    }

    /** All that this process hands to the system to write while an action runs. */
    static double bytesWrittenBy(Store.Action action) throws Exception {
        Path counters = Path.of("/proc/self/io");
        long before = counter(counters, "wchar:");
        action.run();
        return (double) (counter(counters, "wchar:") - before);
    }

    /** Zero if the process has just ended. */
    static long anonymousBytes(Process process) throws IOException {
        try {
            return 1024 * counter(Path.of("/proc", Long.toString(process.pid()), "status"), "RssAnon:");
        } catch (IOException e) {
            if (Files.isDirectory(Path.of("/proc/self"))) {
                return 0;
            }
            throw e;
        }
    }

    private static long counter(Path file, String name) throws IOException {
        return Files.readAllLines(file).stream()
                .filter(line -> line.startsWith(name))
                .map(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .findFirst()
                .orElseThrow(() -> new IOException(file + " has no " + name));
    }

    public static String describe(Path scratch) throws IOException {
        long memory =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
        return String.format(
                Locale.ROOT,
                "%s, %d cores, %.0f GiB, %s; %s %s; Java %s",
                processor(),
                Engine.THREADS,
                memory / (double) (1 << 30),
                Files.getFileStore(scratch).type(),
                System.getProperty("os.name"),
                System.getProperty("os.version"),
                Runtime.version());
    }

    private static String processor() throws IOException {
        String architecture = System.getProperty("os.arch");
        if (!Files.isReadable(PROCESSORS)) {
            return architecture;
        }
        return Files.readAllLines(PROCESSORS).stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(architecture);
    }
}
