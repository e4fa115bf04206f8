package dev.varve.testkit;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A clock that stands still until it is moved. A schedule that is running follows it within a moment. Thread-safe. */
public final class MovableClock extends Clock {
    private final List<Consumer<Instant>> followers = new ArrayList<>();
    private volatile Instant now;

    public MovableClock(Instant now) {
        this.now = requireNonNull(now, "now");
    }

    public synchronized void set(Instant time) {
        requireNonNull(time, "time");
        followers.forEach(follower -> follower.accept(time));
        now = time;
    }

    public synchronized void advance(Duration time) {
        set(now.plus(time));
    }

    @Override
    public Instant instant() {
        return now;
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    /** It moves with this one. */
    @Override
    public Clock withZone(ZoneId zone) {
        InstantSource source = () -> now;
        return source.withZone(zone);
    }

    /** Tells a follower the time, now and at each move, until the result is run. */
    synchronized Runnable lead(Consumer<Instant> follower) {
        follower.accept(now);
        followers.add(follower);
        return () -> dismiss(follower);
    }

    private synchronized void dismiss(Consumer<Instant> follower) {
        followers.remove(follower);
    }
}
