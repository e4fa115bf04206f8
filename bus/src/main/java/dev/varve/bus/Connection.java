package dev.varve.bus;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;

/**
 * A bus, read on from the positions that were stored. It is for one thread, and is not used again after any failure.
 */
public interface Connection extends Closeable {
    /** No call takes much longer than this while the bus is idle. */
    Duration WAIT = Duration.ofMillis(200);

    interface Opener {
        Connection open(Map<String, Long> positions) throws IOException;
    }

    Delivery poll() throws IOException;

    /** Says that the last delivery is durable. */
    void stored() throws IOException;

    /** In messages. */
    OptionalLong lag();
}
