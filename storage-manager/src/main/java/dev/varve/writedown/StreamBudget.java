package dev.varve.writedown;

import dev.varve.memory.MemoryLimit;
import dev.varve.stream.Generation;
import dev.varve.stream.StreamTier;
import dev.varve.work.Workers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the stream tier within its memory. When the live rows reach half the budget, an early end of interval starts
 * behind the writers' backs. If they fill the other half before it is done, they wait.
 */
public final class StreamBudget {
    private static final Logger LOG = LoggerFactory.getLogger(StreamBudget.class);

    /** A failed attempt sorted the whole tier for nothing, so the next is not made for every batch. */
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(1);

    private final StreamTier stream;
    private final Runnable endInterval;
    private final MemoryLimit budget;
    private CompletableFuture<?> running = CompletableFuture.completedFuture(true);
    private volatile long notBefore = System.nanoTime();

    public StreamBudget(StreamTier stream, Runnable endInterval, long budgetBytes) {
        this.stream = stream;
        this.endInterval = endInterval;
        this.budget = new MemoryLimit(budgetBytes);
    }

    /** Returns when there is room for a batch. Fails if there is none and none can be made. */
    public void awaitRoom() {
        while (isFull()) {
            Workers.await(start());
        }
    }

    /** To be called after each batch. */
    public void review() {
        if (isDue() && System.nanoTime() - notBefore >= 0) {
            CompletableFuture<?> unused = start();
        }
    }

    /** Waits for an early end of interval that is under way, however it turns out. */
    public void awaitIdle() {
        CompletableFuture<?> last;
        synchronized (this) {
            last = running;
        }
        last.handle((result, failure) -> true).join();
    }

    private boolean isFull() {
        List<Generation> both = Stream.concat(stream.frozen().stream(), Stream.of(stream.live()))
                .toList();
        return !budget.fits(
                both.stream().mapToLong(g -> g.bytes() - g.heapBytes()).sum(),
                both.stream().mapToLong(Generation::heapBytes).sum());
    }

    private boolean isDue() {
        Generation live = stream.live();
        return live.hasFullTable() || !budget.fits(2 * (live.bytes() - live.heapBytes()), 2 * live.heapBytes());
    }

    private synchronized CompletableFuture<?> start() {
        if (running.isDone()) {
            running = Workers.inBackground(this::endEarly);
        }
        return running;
    }

    private void endEarly() {
        try {
            if (isDue() || isFull()) {
                endInterval.run();
            }
        } catch (RuntimeException e) {
            notBefore = System.nanoTime() + PAUSE_AFTER_FAILURE.toNanos();
            LOG.warn("an early end of interval failed, and its rows stay in memory: {}", e.getMessage());
            throw e;
        }
    }
}
