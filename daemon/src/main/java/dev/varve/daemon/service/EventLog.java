package dev.varve.daemon.service;

import dev.varve.bus.BoundedLog;
import dev.varve.disk.Disk;
import dev.varve.event.Happening;
import dev.varve.fault.Fault;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The latest events, kept across restarts. Thread-safe. */
public final class EventLog {
    private static final Logger LOG = LoggerFactory.getLogger(EventLog.class);
    private static final int MOST_EVENTS = 2_000;
    private static final int MOST_BYTES = 4 << 20;

    /** The progress of anything shorter would only crowd out other operations. */
    private static final Duration LONG = Duration.ofSeconds(1);

    private final BoundedLog file;
    private final Deque<Map<String, Object>> events = new ArrayDeque<>();
    private boolean writes;

    EventLog(Disk disk, Path folder) {
        file = new BoundedLog(disk, folder, "events", MOST_BYTES);
    }

    /** Oldest first. */
    public synchronized List<Map<String, Object>> latest(int count) {
        return events.stream().skip(Math.max(0, events.size() - count)).toList();
    }

    /** For a reader, which has none of its own. */
    synchronized void readWriters() {
        events.clear();
        file.last(MOST_BYTES / 4).forEach(this::remember);
    }

    /** The first event comes from a writer that holds the lock, and so from the only one that may touch the file. */
    synchronized void add(Happening event) {
        try {
            if (!writes) {
                writes = true;
                resume(event.time());
            }
            if (event.stage() != Happening.Stage.PROGRESS || event.elapsed().compareTo(LONG) >= 0) {
                Map<String, Object> fields =
                        new LinkedHashMap<>(Map.of("time", event.time().toString()));
                fields.putAll(event.fields());
                keep(fields);
            }
        } catch (Fault fault) {
            LOG.warn("an event could not be kept on disk: {}", fault.getMessage());
        }
    }

    private void resume(Instant now) {
        readWriters();
        Map<Object, Map<String, Object>> last = new LinkedHashMap<>();
        events.forEach(event -> last.put(event.getOrDefault("id", ""), event));
        for (Map<String, Object> event : last.values()) {
            if (Set.of("started", "progress").contains(String.valueOf(event.get("stage")))) {
                Map<String, Object> failed = new LinkedHashMap<>(event);
                failed.remove("leftMs");
                failed.putAll(Map.of(
                        "time",
                        now.toString(),
                        "stage",
                        "failed",
                        "cause",
                        "the daemon ended before it was seen to finish"));
                keep(failed);
            }
        }
    }

    private void keep(Map<String, Object> event) {
        remember(event);
        file.add(event);
    }

    private void remember(Map<String, Object> event) {
        events.add(event);
        if (events.size() > MOST_EVENTS) {
            events.remove();
        }
    }
}
