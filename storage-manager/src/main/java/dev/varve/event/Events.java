package dev.varve.event;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;

/** Runs operations, and tells the log and a listener of each. */
public record Events(Clock clock, Consumer<Happening> listener) {
    private static final Logger LOG = LoggerFactory.getLogger(Events.class);

    /** The progress of anything shorter is not worth a line in the log. */
    private static final Duration LONG = Duration.ofSeconds(10);

    public <T> T call(Happening.Kind kind, String table, Supplier<T> work) {
        return new Operation(this, kind, table).run(work);
    }

    public void run(Happening.Kind kind, Runnable work) {
        call(kind, "", () -> {
            work.run();
            return true;
        });
    }

    void publish(Happening event) {
        boolean minor =
                event.stage() == Happening.Stage.PROGRESS && event.elapsed().compareTo(LONG) < 0;
        LoggingEventBuilder line = minor ? LOG.atDebug() : LOG.atInfo();
        Map<String, Object> fields = event.fields();
        for (Map.Entry<String, Object> field : fields.entrySet()) {
            line = line.addKeyValue(field.getKey(), field.getValue());
        }
        // Most layouts leave out the pairs.
        line.log("{} {}", fields.get("event"), fields.get("stage"));
        try {
            listener.accept(event);
        } catch (Throwable e) { // A listener may throw anything.
            LOG.warn("a listener of events failed: {}", e.toString());
        }
    }
}
