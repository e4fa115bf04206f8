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
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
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

    /** A bus's day may have 25 hours, and its clock may be out. */
    private static final Duration LONGEST_DAY = Duration.ofHours(26);

    private static final String END_OF_DAY = "the end of day";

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

    private final AtomicReference<@Nullable Instant> dayFailed = new AtomicReference<>();

    private volatile Duration leftToBus = Duration.ZERO;
    private volatile @Nullable Wish wish;
    private volatile Instant snapChanged = Instant.EPOCH;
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
        Duty day = new Duty(END_OF_DAY, Schedule::nextSnap, now, this::endDay);
        Duty finishing = new Duty(END_OF_DAY, (times, time) -> Instant.MAX, now, this::finishDay);
        finishing.due = Instant.MIN;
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
            if (!schedule.get().snap().equals(day.followed.snap())) {
                snapChanged = clock.instant();
            }
            day.look();
            Optional.ofNullable(dayFailed.getAndSet(null)).ifPresent(finishing::failedFirstAt);
            finishing.look();
        };
        for (Runnable look : List.<Runnable>of(interval::look, days, tiers)) {
            threads.scheduleWithFixedDelay(look, 0, LOOK_EVERY.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    void migrateSoon() {
        migrationDue.set(true);
    }

    /** After an end of day has failed. */
    void finishDayLater() {
        dayFailed.set(clock.instant());
    }

    void leaveDaysToBus() {
        leftToBus = LONGEST_DAY;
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

    private void endDay() {
        Wish wished = wish;
        Instant last = work.lastEndOfDay();
        Schedule times = schedule.get();
        if (wished != null && wished.daysEnded() == work.daysEnded()) {
            endDay(wished.date());
        } else if (!times.nextSnap(last.plus(leftToBus)).isAfter(clock.instant())) {
            Instant snap = times.nextSnap(Collections.max(List.of(last, snapChanged)));
            endDay(Schedule.dateOfDay(snap.minus(Duration.ofDays(1)), snap));
        }
    }

    /** It fails, and so is tried again, only if the day has not ended. */
    private void endDay(LocalDate date) {
        int before = work.daysEnded();
        try {
            thenMigrate(() -> work.endOfDay(date));
        } catch (RuntimeException | OutOfMemoryError e) {
            if (work.daysEnded() == before) {
                throw e;
            }
            logFailure(END_OF_DAY, e);
        }
    }

    private void finishDay() {
        if (work.isDayUnfinished()) {
            thenMigrate(work::finishDay);
        }
    }

    private void logFailure(String name, Throwable failure) {
        if (!threads.isShutdown()) {
            LOG.error("{} failed, and will be tried again: {}", name, failure.getMessage());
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

        void failedFirstAt(Instant time) {
            due = time.plus(FIRST_PAUSE);
            pause = FIRST_PAUSE.multipliedBy(2);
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
                logFailure(name, e);
            }
        }
    }
}
