package dev.varve.spec;

import java.util.List;
import java.util.Map;

/**
 * A source of rows.
 *
 * @param topics each with the table of its messages, or with the empty text if it does not say
 * @param nodes {@code host:port} of each server
 * @param properties for the bus's client. They may be secret.
 * @param share of the partitions of each topic, but for those of tables that are not sharded
 * @param acceptLoss whether to go on where the bus no longer has messages that were never stored
 */
public record BusSpec(
        String name,
        Protocol protocol,
        Map<String, String> topics,
        List<String> nodes,
        Map<String, String> properties,
        Share share,
        boolean acceptLoss) {
    /** The partitions whose number leaves {@code index} when it is divided by {@code count}. */
    public record Share(int index, int count) {
        public static final Share ALL = new Share(0, 1);

        public boolean has(int partition) {
            return partition % count == index;
        }

        @Override
        public String toString() {
            return equals(ALL) ? "all partitions" : "share " + index + " of " + count;
        }
    }

    /** How a bus is reached. */
    public enum Protocol {
        /** Publishers send to Varve itself. */
        BUILTIN,
        KAFKA,
        /** A kdb+ tickerplant. */
        TP,
        CUSTOM
    }

    @Override
    public String toString() {
        return "bus " + name;
    }
}
