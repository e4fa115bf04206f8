package dev.varve.daemon.service;

import static java.util.stream.Collectors.toSet;

import dev.varve.catalog.Counter;
import dev.varve.catalog.Place;
import dev.varve.catalog.StoredSegment;
import dev.varve.engine.Core;
import dev.varve.fault.Fault;
import dev.varve.formats.kdb.QWriter;
import dev.varve.memory.Shared;
import dev.varve.policy.Mount;
import dev.varve.policy.Schedule;
import dev.varve.store.Snapshot;
import dev.varve.store.Source;
import dev.varve.work.Workers;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells subscribers when an interval closes and when a mount's contents change. It learns both by looking at the
 * catalog, and so does the same beside a writer in another process. Thread-safe.
 */
public final class Signals implements AutoCloseable {
    public static final String RELOAD = "_reload";
    public static final String INTERVAL_END = "_prtnEnd";

    private static final Logger LOG = LoggerFactory.getLogger(Signals.class);
    private static final long LOOK_EVERY_MILLIS = 200;

    /** How long the writer is given to write down rows that came at the very end of an interval. */
    private static final int IDLE_LOOKS = 5;

    /** {@code subject} is a mount's name, or {@link #INTERVAL_END}. */
    public record Signal(String name, String subject, Instant ts, Map<String, Object> fields) {}

    /** What was last seen, with a hold on its files. */
    private record Seen(long version, long checkpoint, Map<Mount, Set<Place>> contents, Shared files) {}

    private final Core core;
    private final Purviews purviews;
    private final List<Mount> served;
    private final Clock clock;
    private final List<Subscriber> subscribers = new ArrayList<>();
    private final Map<Mount, Signal> latest = new HashMap<>();
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Workers.daemons("varve-signals"));
    private @Nullable Seen seen;
    private Instant lastTs = Instant.MIN;
    private Instant intervalStart;
    private int idleLooks;

    @SuppressWarnings("FutureReturnValueIgnored") // It logs its own failures, and ends with the executor.
    Signals(Core core, Purviews purviews, List<Mount> served, Clock clock) {
        this.served = served;
        this.core = core;
        this.purviews = purviews;
        this.clock = clock;
        this.intervalStart = clock.instant();
        thread.scheduleWithFixedDelay(this::tick, LOOK_EVERY_MILLIS, LOOK_EVERY_MILLIS, TimeUnit.MILLISECONDS);
    }

    /**
     * Adds a subscriber, for the caller to close.
     *
     * @param subject a mount, {@link #INTERVAL_END}, or empty for all
     * @param timeout for acknowledging each reload, or zero. It is cut to {@code reloadTimeout}.
     */
    public synchronized Subscriber register(String subject, Duration timeout) {
        Set<String> subjects = subject.isEmpty()
                ? Stream.concat(Stream.of(INTERVAL_END), served.stream().map(Mount::name))
                        .collect(toSet())
                : Set.of(
                        subject.equals(INTERVAL_END)
                                ? subject
                                : purviews.named(subject).name());
        if (thread.isShutdown()) {
            throw Fault.closed();
        }
        look();
        Subscriber subscriber = new Subscriber(
                subjects,
                Collections.min(List.of(timeout, purviews.assembly().settings().reloadTimeout())));
        subscribers.add(subscriber);
        return subscriber;
    }

    /** The last reload of each mount, or how it stood when it was first looked at. */
    public synchronized List<Signal> status() {
        look();
        return purviews.mounts().stream().map(latest::get).toList();
    }

    public synchronized Optional<Subscriber> subscriber(String id) {
        return subscribers.stream()
                .filter(known ->
                        known.id().toString().equals(id) && known.ended().isEmpty())
                .findFirst();
    }

    @Override
    public synchronized void close() {
        thread.shutdown();
        subscribers.forEach(subscriber -> subscriber.end("the daemon is stopping"));
        subscribers.clear();
        replace(null);
    }

    private synchronized void tick() {
        try {
            subscribers.stream()
                    .filter(Subscriber::isLate)
                    .forEach(late -> LOG.warn(
                            "subscriber {} is dropped: {}",
                            late.id(),
                            late.ended().orElse("")));
            subscribers.removeIf(subscriber -> subscriber.ended().isPresent());
            if (!subscribers.isEmpty()) {
                look();
            } else if (seen != null) {
                replace(null);
                // The end of a snapshot is what sets the writer to deleting files that nobody holds.
                core.engine().snapshot().close();
            }
        } catch (RuntimeException e) {
            LOG.warn("signals are held up: {}", e.getMessage());
        }
    }

    private void look() {
        try (Snapshot snapshot = core.engine().snapshot()) {
            Seen before = seen;
            Seen now = before != null && before.version() == snapshot.version().number() ? before : see(snapshot);
            if (before == null) {
                intervalStart = Collections.max(List.of(lastWritedown(snapshot), lastBoundary()));
                Instant ts = nextTs();
                purviews.mounts().forEach(mount -> latest.put(mount, reload(mount, ts, snapshot)));
            } else {
                compare(before, now, snapshot);
            }
            if (!now.equals(before)) {
                replace(now);
            }
        }
    }

    /** An interval with no rows leaves no mark in the catalog, and is known by the clock. */
    private void compare(Seen before, Seen now, Snapshot snapshot) {
        boolean writtenDown = now.checkpoint() > before.checkpoint();
        idleLooks = snapshot.streamRows() == 0 && lastBoundary().isAfter(intervalStart) ? idleLooks + 1 : 0;
        if (writtenDown || idleLooks > IDLE_LOOKS) {
            Instant end =
                    Collections.max(List.of(intervalStart, writtenDown ? lastWritedown(snapshot) : lastBoundary()));
            send(new Signal(INTERVAL_END, INTERVAL_END, end, fields("startTS", intervalStart, "endTS", end)), before);
            intervalStart = end;
        }
        if (now.version() != before.version()) {
            Instant ts = nextTs();
            for (Mount mount : purviews.mounts()) {
                if (mount.type() == Mount.Type.STREAM
                        ? writtenDown
                        : !Objects.equals(
                                now.contents().get(mount), before.contents().get(mount))) {
                    Signal signal = reload(mount, ts, snapshot);
                    latest.put(mount, signal);
                    send(signal, before);
                }
            }
        }
    }

    private Instant lastBoundary() {
        Schedule schedule = core.schedule(purviews.assembly());
        return schedule.nextInterval(clock.instant()).minus(schedule.freq());
    }

    private static Instant lastWritedown(Snapshot snapshot) {
        return Instant.ofEpochMilli(snapshot.version().counter(Counter.LAST_END_OF_INTERVAL));
    }

    private Seen see(Snapshot snapshot) {
        Map<Mount, Set<Place>> contents = new HashMap<>();
        for (Mount mount : purviews.mounts()) {
            Predicate<Source> inMount = purviews.in(List.of(mount), snapshot);
            contents.put(
                    mount,
                    snapshot.version()
                            .segments()
                            .filter(segment -> inMount.test(
                                    snapshot.setting().segments().source(segment.place(), segment.summary())))
                            .map(StoredSegment::place)
                            .collect(toSet()));
        }
        return new Seen(
                snapshot.version().number(),
                snapshot.version().counter(Counter.CHECKPOINT),
                contents,
                snapshot.keepFiles());
    }

    private Signal reload(Mount mount, Instant ts, Snapshot snapshot) {
        Purviews.Purview purview = purviews.of(mount, snapshot);
        Map<String, Object> fields = fields("mount", new QWriter.Symbol(mount.name()), "ts", ts);
        fields.putAll(fields("minTS", purview.minTS(), "maxTS", purview.maxTS()));
        fields.put("labels", purviews.assembly().labels());
        return new Signal(RELOAD, mount.name(), ts, fields);
    }

    private void send(Signal signal, Seen before) {
        subscribers.forEach(subscriber -> subscriber.offer(signal, before.files()));
    }

    /** A reload is acknowledged by this, so it always rises, and has no digits that a client could lose. */
    private Instant nextTs() {
        lastTs = Collections.max(List.of(clock.instant().truncatedTo(ChronoUnit.MILLIS), lastTs.plusMillis(1)));
        return lastTs;
    }

    private void replace(@Nullable Seen now) {
        if (seen != null) {
            seen.files().close();
        }
        seen = now;
    }

    private static Map<String, Object> fields(String first, Object itsValue, String second, Object secondValue) {
        Map<String, Object> fields = new LinkedHashMap<>(Map.of(first, itsValue));
        fields.put(second, secondValue);
        return fields;
    }
}
