package dev.varve.daemon.service;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the memory that clients' messages take together. Those that find none wait, and so slow their senders. Claims
 * grow as bytes arrive, so all could be waiting for each other; one at a time may therefore go past the bound.
 */
public final class Room {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** So much never waits, since the limit on connections bounds it. */
    private static final int SMALL_BYTES = 64 << 10;

    private final long capacity;
    private long used;
    private @Nullable Claim overdrawn;

    Room(long capacity) {
        this.capacity = capacity;
    }

    public Claim claim() {
        return new Claim();
    }

    private synchronized void grant(Claim claim, long bytes) throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (used + bytes > capacity && overdrawn != null && !overdrawn.equals(claim)) {
            if (System.nanoTime() - deadline >= 0) {
                throw new Refusal(Refusal.UNAVAILABLE, "too many large messages are under way; try again");
            }
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
        used += bytes;
        overdrawn = used > capacity ? claim : overdrawn;
    }

    private synchronized void release(Claim claim, long bytes) {
        used -= bytes;
        overdrawn = claim.equals(overdrawn) ? null : overdrawn;
        notifyAll();
    }

    /** One client's share. For one thread. */
    public final class Claim implements AutoCloseable {
        private long wanted;
        private long held;

        private Claim() {}

        public void add(long bytes) {
            wanted += bytes;
            try {
                if (wanted > held + SMALL_BYTES) {
                    grant(this, wanted - held);
                    held = wanted;
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw Refusal.stopping();
            }
        }

        /** It may then be used again. */
        @Override
        public void close() {
            if (held > 0) {
                release(this, held);
            }
            wanted = 0;
            held = 0;
        }
    }
}
