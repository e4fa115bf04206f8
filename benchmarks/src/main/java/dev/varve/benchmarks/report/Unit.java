package dev.varve.benchmarks.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** What a figure counts. */
public enum Unit {
    NANOSECONDS,
    BYTES,
    BYTES_A_ROW,
    ROWS_A_SECOND,
    PERCENT,
    COUNT;

    String show(double value) {
        return switch (this) {
            case NANOSECONDS -> scaled(value, " ns", " µs", " ms", " s");
            case BYTES -> scaled(value, " B", " kB", " MB", " GB");
            case ROWS_A_SECOND -> scaled(value, "", "k", "M") + " rows/s";
            case BYTES_A_ROW -> digits(value, RoundingMode.HALF_UP);
            case PERCENT -> digits(value, RoundingMode.HALF_UP) + "%";
            case COUNT -> String.format(Locale.ROOT, "%,.0f", value);
        };
    }

    /** Three that are significant. */
    static String digits(double value, RoundingMode rounding) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3, rounding))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static String scaled(double value, String... thousands) {
        int step = 0;
        double left = value;
        for (; left >= 1000 && step < thousands.length - 1; step++) {
            left /= 1000;
        }
        return digits(left, RoundingMode.HALF_UP) + thousands[step];
    }
}
