package dev.varve.aggregate;

import static dev.varve.type.ColumnType.NANOS_PER_DAY;

import dev.varve.type.ColumnType;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/**
 * Cuts time into buckets of one width, counted from the start of 1970 on the clocks of a zone. Buckets of whole days
 * run from midnight to midnight there, however long that is. A shorter one starts whenever the clocks show its
 * start, or jump into it. So an hour that comes twice makes two buckets of an hour, and lengthens one of four hours.
 * For one thread.
 */
final class Buckets {
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    private final long width;
    private final ZoneId zone;
    private final ColumnType type;

    /** The bucket last found, in the column's own unit. The end is its last value. */
    private long start = 1;

    private long last;

    Buckets(Grouping.Bucket bucket) {
        this.type = bucket.time().type();
        this.width = bucket.width().toNanos() / type.unitNanos();
        this.zone = type == ColumnType.DATE ? ZoneOffset.UTC : bucket.zone();
    }

    /** The start of the bucket that holds a time. */
    long startOf(long time) {
        if (time < start || time > last) {
            find(time);
        }
        return start;
    }

    /** The last time in the bucket that {@link #startOf} last gave. */
    long last() {
        return last;
    }

    private void find(long time) {
        if (zone instanceof ZoneOffset fixed) {
            around(time, fixed);
            return;
        }
        Instant instant = Instant.EPOCH.plusNanos(time);
        if (width % NANOS_PER_DAY == 0) {
            long days = width / NANOS_PER_DAY;
            LocalDate date = LocalDate.ofInstant(instant, zone);
            LocalDate first = date.minusDays(Math.floorMod(date.toEpochDay(), days));
            start = nanos(first.atStartOfDay(zone).toInstant());
            last = nanos(first.plusDays(days).atStartOfDay(zone).toInstant().minusNanos(1));
            return;
        }
        ZoneRules rules = zone.getRules();
        around(time, rules.getOffset(instant));
        ZoneOffsetTransition before = rules.previousTransition(instant.plusNanos(1));
        ZoneOffsetTransition after = rules.nextTransition(instant);
        if (before != null && start < nanos(before.getInstant())) {
            long change = nanos(before.getInstant());
            start = isWithinABucket(before) ? change - 1 - into(change - 1, before.getOffsetBefore()) : change;
        }
        if (after != null && last >= nanos(after.getInstant().minusNanos(1)) && last < Long.MAX_VALUE) {
            long change = nanos(after.getInstant());
            last = change - 1 + (isWithinABucket(after) ? width - into(change, after.getOffsetAfter()) : 0);
        }
    }

    private boolean isWithinABucket(ZoneOffsetTransition transition) {
        long change = nanos(transition.getInstant());
        long into = into(change, transition.getOffsetAfter());
        return into > 0
                && into
                        == into(change - 1, transition.getOffsetBefore())
                                + 1
                                + transition.getDuration().toNanos();
    }

    /** How far into its bucket a time is, by clocks that keep one offset. */
    private long into(long time, ZoneOffset offset) {
        return Math.floorMod(Math.floorMod(time, width) + offset.getTotalSeconds() * NANOS_PER_SECOND, width);
    }

    private void around(long time, ZoneOffset offset) {
        long into = into(time, offset);
        long left = width - 1 - into;
        start = time < Long.MIN_VALUE + into ? Long.MIN_VALUE : time - into;
        last = time > Long.MAX_VALUE - left ? Long.MAX_VALUE : time + left;
    }

    private static long nanos(Instant instant) {
        try {
            return Duration.between(Instant.EPOCH, instant).toNanos();
        } catch (ArithmeticException e) {
            return instant.isBefore(Instant.EPOCH) ? Long.MIN_VALUE : Long.MAX_VALUE;
        }
    }
}
