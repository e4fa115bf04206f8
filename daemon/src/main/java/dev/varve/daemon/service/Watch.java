package dev.varve.daemon.service;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Ends one request, by throwing, when its time is up or its client has left. It is run often, on any thread. */
public final class Watch implements Runnable {
    /** How often those who wait should run it, and how often it looks for the client. */
    public static final Duration LOOK_EVERY = Duration.ofMillis(100);

    private final long start = System.nanoTime();
    private final Duration timeout;
    private final BooleanSupplier hasLeft;
    private final BooleanSupplier stopping;
    private Duration nextLook = LOOK_EVERY;
    private boolean left;

    Watch(Duration timeout, BooleanSupplier hasLeft, BooleanSupplier stopping) {
        this.timeout = timeout;
        this.hasLeft = hasLeft;
        this.stopping = stopping;
    }

    @Override
    public synchronized void run() {
        Duration elapsed = elapsed();
        if (!left && elapsed.compareTo(nextLook) >= 0) {
            nextLook = elapsed.plus(LOOK_EVERY);
            left = hasLeft.getAsBoolean();
        }
        if (left || stopping.getAsBoolean()) {
            throw left ? new Refusal(Refusal.UNAVAILABLE, "the client has left") : Refusal.stopping();
        }
        if (elapsed.compareTo(timeout) >= 0) {
            throw new Refusal(Refusal.TIMEOUT, "the query timed out after " + timeout.toMillis() + " ms");
        }
    }

    public Duration remaining() {
        return timeout.minus(elapsed());
    }

    Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - start);
    }
}
