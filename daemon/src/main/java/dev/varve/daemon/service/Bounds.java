package dev.varve.daemon.service;

import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import dev.varve.work.Workers;
import java.time.Duration;
import java.util.Map;

/**
 * How much clients may ask of the daemon.
 *
 * @param messageBytes of a body or a q message, when expanded
 * @param resultBytes of an answer over q, which is held whole
 * @param connections on each of the two ports
 * @param queries that run at once; others wait
 */
public record Bounds(
        int messageBytes, int resultBytes, int connections, int queries, Duration queryTimeout, long groups) {
    /** How long a client may take to send a message that it has begun, or to take one. */
    public static final Duration TRANSFER = Duration.ofSeconds(60);

    private static final int GIBIBYTE = 1 << 30;

    public static Bounds of(Map<String, String> environment) {
        return of(environment, "VARVE_QUERY_TIMEOUT_MS");
    }

    public static Bounds ofGateway(Map<String, String> environment) {
        return of(environment, "KXI_SG_TIMEOUT");
    }

    private static Bounds of(Map<String, String> environment, String timeout) {
        long heap = Runtime.getRuntime().maxMemory();
        return new Bounds(
                number(environment, "VARVE_MAX_MESSAGE_BYTES", 64 << 20, GIBIBYTE),
                number(environment, "VARVE_MAX_Q_RESULT_BYTES", (int) Math.min(256 << 20, heap / 16), GIBIBYTE),
                number(environment, "VARVE_MAX_CONNECTIONS", 256, 10_000),
                number(environment, "VARVE_MAX_QUERIES", Math.max(8, 2 * Workers.ALL_CORES.threads()), 10_000),
                Duration.ofMillis(number(environment, timeout, 60_000, Integer.MAX_VALUE)),
                number(environment, "VARVE_MAX_GROUPS", 10_000_000, Integer.MAX_VALUE));
    }

    private static int number(Map<String, String> environment, String name, int usual, int most) {
        return number(environment, name, usual, 1, most);
    }

    public static int number(Map<String, String> environment, String name, int usual, int least, int most) {
        String text = environment.getOrDefault(name, "").strip();
        if (text.isEmpty()) {
            return usual;
        }
        if (!text.matches("\\d{1,10}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
            throw Fault.request(name + " is " + Visible.excerpt(text) + ", and must be a whole number from " + least
                    + " to " + most);
        }
        return Integer.parseInt(text);
    }
}
