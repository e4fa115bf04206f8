package dev.varve.spi;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;

/**
 * A bus of your own. Name the class in {@code META-INF/services/dev.varve.spi.MessageSource} of the jar that
 * {@code KXI_RT_LIB} names, and give the assembly's bus the protocol {@code custom}.
 *
 * <p>One thread makes all the calls. If any throws, or a batch cannot be stored, the source is closed, and a new
 * instance is opened at the positions that were stored.
 */
public interface MessageSource extends Closeable {
    void open(SourceContext context) throws IOException;

    /** The next messages, or none if there are none within about this long. They are stored as one change. */
    List<Message> poll(Duration wait) throws IOException, InterruptedException;

    /** Says that all that has been polled is durable, or among the dead letters. */
    default void stored() throws IOException {}

    /** How many messages have yet to be polled. */
    default OptionalLong lag() {
        return OptionalLong.empty();
    }
}
