package dev.varve.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The computer that the benchmark runs on. */
final class Machine {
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

    static String describe(Path scratch) throws IOException {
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
