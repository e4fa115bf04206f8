package dev.varve.spec;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A stream processor.
 *
 * @param table the one that it derives
 * @param type {@link #SNAP}, {@link #MRVS}, {@link #OHLC}, or the name of a class
 * @param properties a plug-in's own, which may be secret; or the columns that a built-in one reads, by their roles
 * @param lookback how far back {@code mrvs} looks, if not to the start
 */
public record ProcessorSpec(
        TableSpec table,
        String type,
        List<String> sources,
        Map<String, String> properties,
        @Nullable Duration lookback) {
    public static final String SNAP = "snap";
    public static final String MRVS = "mrvs";
    public static final String OHLC = "ohlc";

    @Override
    public String toString() {
        return "processor " + table.name();
    }
}
