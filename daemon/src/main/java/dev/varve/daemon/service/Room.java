package dev.varve.daemon.service;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Bounds the memory that all clients' messages take together. Those that find none wait, and so slow their senders. */
public final class Room {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final int UNIT = 1024;

    private final int capacity =
            (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 8 / UNIT);
    private final Semaphore free = new Semaphore(capacity, true);

    public Claim claim() {
        return new Claim();
    }

    /** One client's share. For one thread. */
    public final class Claim implements AutoCloseable {
        private int held;

        private Claim() {}

        /** A message larger than all the room gets all of it. */
        public void add(long bytes) {
            int more = (int) Math.min(capacity - held, bytes / UNIT);
            try {
                // Whoever holds some goes first, or two could each wait behind the other.
                if (more > 0
                        && !(held > 0 && free.tryAcquire(more))
                        && !free.tryAcquire(more, PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                    throw new Refusal(Refusal.UNAVAILABLE, "too many large messages are under way; try again");
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new Refusal(Refusal.UNAVAILABLE, "the daemon is stopping");
            }
            held += more;
        }

        /** It may then be used again. */
        @Override
        public void close() {
            free.release(held);
            held = 0;
        }
    }
}
