package dev.varve.bus;

import dev.varve.disk.Disk;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The messages that could not be stored, each with its cause and its place. Thread-safe. */
public final class DeadLetters {
    private static final Logger LOG = LoggerFactory.getLogger(DeadLetters.class);
    private static final int MOST_BYTES = 64 << 20;
    private static final int MOST_CONTENT_BYTES = 1 << 20;
    private static final Duration BETWEEN_WARNINGS = Duration.ofSeconds(1);

    private final BoundedLog log;
    private final Clock clock;
    private long count;
    private long nextWarning = System.nanoTime();

    public DeadLetters(Disk disk, Path folder, Clock clock) {
        this.log = new BoundedLog(disk, folder, "dead-letters", MOST_BYTES);
        this.clock = clock;
    }

    synchronized void add(Letter letter, String cause) {
        byte[] content = letter.body().bytes();
        Map<String, Object> record = new LinkedHashMap<>();
        record.put("time", clock.instant().toString());
        record.put("position", letter.place().get());
        record.put("cause", cause);
        record.put("bytes", content.length);
        record.put(
                "base64",
                Base64.getEncoder()
                        .encodeToString(Arrays.copyOf(content, Math.min(content.length, MOST_CONTENT_BYTES))));
        log.add(record);
        count++;
        if (System.nanoTime() - nextWarning >= 0) {
            nextWarning = System.nanoTime() + BETWEEN_WARNINGS.toNanos();
            LOG.warn("dead letter {}, from {}: {}", count, letter.place().get(), cause);
        }
    }

    /** Comes before the commit of a position that lies past them. */
    void sync() {
        log.sync();
    }

    /** Since the start. */
    public synchronized long count() {
        return count;
    }

    /** Oldest first. */
    public List<Map<String, Object>> latest() {
        return log.last(4 * MOST_CONTENT_BYTES);
    }
}
