package dev.varve.daemon.service;

import dev.varve.memory.Shared;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One client's registration for signals. Thread-safe. */
public final class Subscriber implements AutoCloseable {
    private static final int MOST_WAITING = 256;

    private record Awaited(long deadlineNanos, Shared files) {}

    private final UUID id = UUID.randomUUID();
    private final Set<String> subjects;
    private final Duration timeout;
    private final BlockingQueue<Signals.Signal> waiting = new LinkedBlockingQueue<>(MOST_WAITING);
    private final NavigableMap<Instant, Awaited> awaited = new TreeMap<>();
    private volatile @Nullable String ended;

    Subscriber(Set<String> subjects, Duration timeout) {
        this.subjects = subjects;
        this.timeout = timeout;
    }

    public UUID id() {
        return id;
    }

    /** For acknowledging a reload. Zero if it need not. */
    public Duration timeout() {
        return timeout;
    }

    /** Empty if none comes in time. */
    public Optional<Signals.Signal> next(Duration wait) throws InterruptedException {
        return Optional.ofNullable(waiting.poll(wait.toMillis(), TimeUnit.MILLISECONDS));
    }

    /** Why it gets no more, if so. */
    public Optional<String> ended() {
        return Optional.ofNullable(ended);
    }

    /** Also acknowledges all earlier ones. */
    public synchronized void acknowledge(Instant ts) {
        Map<Instant, Awaited> done = awaited.headMap(ts, true);
        done.values().forEach(reload -> reload.files().close());
        done.clear();
    }

    @Override
    public void close() {
        end("it has left");
    }

    /** {@code before} holds the files that a reload replaces. */
    synchronized void offer(Signals.Signal signal, Shared before) {
        if (ended != null || !subjects.contains(signal.subject())) {
            return;
        }
        if (!timeout.isZero() && signal.name().equals(Signals.RELOAD) && !awaited.containsKey(signal.ts())) {
            before.retain();
            awaited.put(signal.ts(), new Awaited(System.nanoTime() + timeout.toNanos(), before));
        }
        if (!waiting.offer(signal)) {
            end("it has fallen " + MOST_WAITING + " signals behind");
        }
    }

    /** True if that ends it. */
    synchronized boolean isLate() {
        boolean late = !awaited.isEmpty()
                && System.nanoTime() - awaited.firstEntry().getValue().deadlineNanos() > 0;
        if (late) {
            end("it did not acknowledge a reload within " + timeout.toMillis() + " ms");
        }
        return late;
    }

    synchronized void end(String why) {
        ended = ended == null ? why : ended;
        acknowledge(Instant.MAX);
    }
}
