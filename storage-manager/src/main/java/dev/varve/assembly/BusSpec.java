package dev.varve.assembly;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A source of rows.
 *
 * @param nodes {@code host:port} of each server
 */
public record BusSpec(
        String name, Protocol protocol, @Nullable String topic, List<String> nodes) {
    /** How a bus is reached. */
    public enum Protocol {
        /** Publishers send to Varve itself. */
        BUILTIN,
        KAFKA,
        /** A kdb+ tickerplant. */
        TP,
        CUSTOM
    }
}
