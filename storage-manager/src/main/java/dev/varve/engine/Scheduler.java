package dev.varve.engine;

import dev.varve.migration.Outlook;
import dev.varve.policy.Schedule;
import dev.varve.work.Workers;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends intervals and days, and migrates, when a clock says so. It looks at the clock often and does not sleep until a
 * set time, so it follows a clock that jumps. Each duty has a thread, so that intervals go on ending during a long end
 * of day, and days while an object store is slow.
 */
final class Scheduler implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Scheduler.class);
    private static final Duration LOOK_EVERY = Duration.ofMillis(100);
    private static final Duration FIRST_PAUSE = Duration.ofMinutes(1);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(16);

    /** How long a wish for the day to end is waited for. A load or a move may be in its way. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** What there is to do. */
    interface Work {
        Instant lastEndOfDay();

        void endOfInterval();

        /** Where this fails, {@link #daysEnded} tells whether the day has ended all the same. */
        void endOfDay(LocalDate date);

        /** Does whatever the last end of day has left undone. */
        void finishDay();

        boolean isDayUnfinished();

        int daysEnded();

        List<Outlook.Explained> migrate();

        /** Finishes what a change to an object tier has left for later. */
        void tidy();
    }

    /** A wish for the day to end, which the next end of day meets. */
    private record Wish(LocalDate date, int daysEnded) {}

    private final Supplier<Schedule> schedule;
    private final Clock clock;
    private final Work work;
    private final ScheduledExecutorService threads =
            Executors.newScheduledThreadPool(3, Workers.daemons("varve-schedule"));

    /** A migration follows each end of day, and starting, in case the last was cut short. */
    private final AtomicBoolean migrationDue = new AtomicBoolean();

    private final AtomicBoolean dayDue = new AtomicBoolean();

    private volatile @Nullable Wish wish;
    private boolean started;

    Scheduler(Supplier<Schedule> schedule, Clock clock, Work work) {
        this.schedule = schedule;
        this.clock = clock;
        this.work = work;
    }

    /** An end of day that was missed or cut short is due at once. */
    @SuppressWarnings("FutureReturnValueIgnored") // Duties log their own failures, and end with the executor.
    synchronized void start() {
        if (started || threads.isShutdown()) {
            return;
        }
        started = true;
        migrationDue.set(true);
        dayDue.set(true);
        Instant now = clock.instant();
        Duty interval = new Duty("the end of interval", Schedule::nextInterval, now, work::endOfInterval);
        Duty day = new Duty("the end of day", Schedule::nextSnap, now, this::endDay);
        Duty migration = new Duty("the migration", (times, time) -> Instant.MAX, now, work::migrate);
        Duty tidying = new Duty("tidying the object tiers", Schedule::nextInterval, now, work::tidy);
        Runnable tiers = () -> {
            if (migrationDue.getAndSet(false)) {
                migration.due = Instant.MIN;
            }
            migration.look();
            tidying.look();
        };
        Runnable days = () -> {
            if (dayDue.getAndSet(false)) {
                day.due = Instant.MIN;
            }
            day.look();
        };
        for (Runnable look : List.<Runnable>of(interval::look, days, tiers)) {
            threads.scheduleWithFixedDelay(look, 0, LOOK_EVERY.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    void migrateSoon() {
        migrationDue.set(true);
    }

    /** Returns when new rows count for the next day, or when that has taken too long. */
    void endDaySoon(LocalDate date) {
        int before = work.daysEnded();
        wish = new Wish(date, before);
        dayDue.set(true);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (work.daysEnded() == before && !threads.isShutdown() && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(LOOK_EVERY.dividedBy(10).toNanos());
        }
    }

    /** Starts nothing more. What is running goes on. */
    @Override
    public synchronized void close() {
        threads.shutdown();
    }

    /** A day ends once, however many attempts its rows take to reach their dates. */
    private void endDay() {
        Wish wished = wish;
        Instant last = work.lastEndOfDay();
        Instant snap = schedule.get().nextSnap(last);
        if (wished != null && wished.daysEnded() == work.daysEnded()) {
            thenMigrate(() -> work.endOfDay(wished.date()));
        } else if (!snap.isAfter(clock.instant())) {
            thenMigrate(() -> work.endOfDay(Schedule.dateOfDay(last, snap)));
        } else if (work.isDayUnfinished()) {
            thenMigrate(work::finishDay);
        }
    }

    /** One that fails for want of room is followed by a migration too, which may make some. */
    private void thenMigrate(Runnable endOfDay) {
        try {
            endOfDay.run();
        } finally {
            migrationDue.set(true);
        }
    }

    private final class Duty {
        private final String name;
        private final BiFunction<Schedule, Instant, Instant> nextAfter;
        private final Runnable action;
        private Schedule followed = schedule.get();
        private Instant due;
        private Duration pause = FIRST_PAUSE;

        Duty(String name, BiFunction<Schedule, Instant, Instant> nextAfter, Instant last, Runnable action) {
            this.name = name;
            this.nextAfter = nextAfter;
            this.action = action;
            this.due = nextAfter.apply(followed, last);
        }

        void look() {
            Instant now = clock.instant();
            Schedule wanted = schedule.get();
            // A new schedule moves what was only waiting for its time, and not what is late or is to be tried again.
            if (!wanted.equals(followed) && due.equals(nextAfter.apply(followed, now))) {
                due = nextAfter.apply(wanted, now);
            }
            followed = wanted;
            if (now.isBefore(due)) {
                // A clock that has been put back must not leave this waiting for the time it had before.
                due = Collections.min(List.of(due, nextAfter.apply(followed, now)));
                return;
            }
            try {
                action.run();
                due = nextAfter.apply(followed, now);
                pause = FIRST_PAUSE;
            } catch (RuntimeException | OutOfMemoryError e) {
                due = clock.instant().plus(pause);
                pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
                if (!threads.isShutdown()) {
                    LOG.error("{} failed, and will be tried again: {}", name, e.getMessage());
                }
            }
        }
    }
}
