package dev.varve.engine;

import dev.varve.policy.Schedule;
import dev.varve.work.Workers;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends intervals and days when a clock says so. It looks at the clock often and does not sleep until a set time, so it
 * follows a clock that jumps. The two have a thread each, so that intervals go on ending during a long end of day.
 */
final class Scheduler implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Scheduler.class);
    private static final Duration LOOK_EVERY = Duration.ofMillis(100);
    private static final Duration RETRY_AFTER = Duration.ofMinutes(1);

    private final Clock clock;
    private final List<Duty> duties;
    private final ScheduledExecutorService threads =
            Executors.newScheduledThreadPool(2, Workers.daemons("varve-schedule"));
    private final Supplier<Instant> lastEndOfDay;
    private boolean started;

    Scheduler(Schedule schedule, Clock clock, Supplier<Instant> lastEndOfDay, Runnable endInterval, Runnable endDay) {
        this.clock = clock;
        this.lastEndOfDay = lastEndOfDay;
        this.duties = List.of(
                new Duty("interval", schedule::nextInterval, endInterval), new Duty("day", schedule::nextSnap, endDay));
    }

    /** An end of day that was missed while stopped is due at once. */
    @SuppressWarnings("FutureReturnValueIgnored") // Duties log their own failures, and end with the executor.
    synchronized void start() {
        if (started || threads.isShutdown()) {
            return;
        }
        started = true;
        duties.get(0).planAfter(clock.instant());
        duties.get(1).planAfter(lastEndOfDay.get());
        for (Duty duty : duties) {
            threads.scheduleWithFixedDelay(duty::look, 0, LOOK_EVERY.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    /** Starts nothing more. What is running goes on. */
    @Override
    public synchronized void close() {
        threads.shutdown();
    }

    private final class Duty {
        private final String name;
        private final UnaryOperator<Instant> nextAfter;
        private final Runnable action;
        private Instant due = Instant.MAX;

        Duty(String name, UnaryOperator<Instant> nextAfter, Runnable action) {
            this.name = name;
            this.nextAfter = nextAfter;
            this.action = action;
        }

        void planAfter(Instant time) {
            due = nextAfter.apply(time);
        }

        void look() {
            Instant now = clock.instant();
            if (now.isBefore(due)) {
                // A clock that has been put back must not leave this waiting for the time it had before.
                due = Collections.min(List.of(due, nextAfter.apply(now)));
                return;
            }
            try {
                action.run();
                planAfter(now);
            } catch (RuntimeException | OutOfMemoryError e) {
                due = now.plus(RETRY_AFTER);
                if (!threads.isShutdown()) {
                    LOG.error("the end of {} failed, and will be tried again: {}", name, e.getMessage());
                }
            }
        }
    }
}
