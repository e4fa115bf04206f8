package dev.varve.policy;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;

/**
 * When intervals and days end, in UTC.
 *
 * @param freq the length of an interval
 * @param offset intervals end this long after each multiple of {@code freq}, counted from 1970
 * @param snap the time of the end of day
 */
public record Schedule(Duration freq, Duration offset, LocalTime snap) {
    public static final Schedule DEFAULT = new Schedule(Duration.ofMinutes(10), Duration.ZERO, LocalTime.MIDNIGHT);

    public Schedule {
        if (freq.isNegative() || freq.isZero()) {
            throw new IllegalArgumentException("freq must be positive: " + freq);
        }
    }

    /** The date that a day goes by: that of its middle. */
    public static LocalDate dateOfDay(Instant start, Instant end) {
        return LocalDate.ofInstant(start.plus(Duration.between(start, end).dividedBy(2)), ZoneOffset.UTC);
    }

    /** The first end of an interval that is strictly after {@code after}. */
    public Instant nextInterval(Instant after) {
        Instant origin = Instant.EPOCH.plus(offset);
        // Division rounds towards the origin, so before it this is already the next end.
        Instant end =
                origin.plus(freq.multipliedBy(Duration.between(origin, after).dividedBy(freq)));
        return end.isAfter(after) ? end : end.plus(freq);
    }

    /** The first end of day that is strictly after {@code after}. */
    public Instant nextSnap(Instant after) {
        Instant sameDay =
                LocalDate.ofInstant(after, ZoneOffset.UTC).atTime(snap).toInstant(ZoneOffset.UTC);
        return sameDay.isAfter(after) ? sameDay : sameDay.plus(Duration.ofDays(1));
    }
}
