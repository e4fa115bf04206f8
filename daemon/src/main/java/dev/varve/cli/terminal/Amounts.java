package dev.varve.cli.terminal;

import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Counts, sizes and times as people read them, the same in every locale. */
public final class Amounts {
    private static final List<String> SIZE_UNITS = List.of("kB", "MB", "GB", "TB", "PB", "EB");

    /** From here, a size would be rounded to 1000.0 of its unit. */
    private static final double NEXT_UNIT = 999.95;

    private Amounts() {}

    public static String grouped(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** In powers of 1000. */
    public static String size(long bytes) {
        if (bytes < 1000) {
            return bytes + " B";
        }
        int unit = 0;
        double size = bytes / 1e3;
        for (; size >= NEXT_UNIT; unit++) {
            size /= 1000;
        }
        return String.format(Locale.ROOT, "%.1f %s", size, SIZE_UNITS.get(unit));
    }

    public static String millis(Duration time) {
        return String.format(Locale.ROOT, time.toMillis() < 10 ? "%.1f ms" : "%,.0f ms", time.toNanos() / 1e6);
    }
}
