package dev.varve.formats.text;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one column's values are spelt, where the text alone cannot say.
 *
 * @param zone of timestamps and datetimes that name none
 * @param order of dates that end with their year; null if only each date can tell
 * @param unit of times that are bare numbers
 * @param origin the wall time from which bare numbers and times of day count; null for the start of 1970 in UTC
 * @param nulls further spellings of null
 */
public record Notation(
        ZoneId zone,
        Separators separators,
        @Nullable DateOrder order,
        @Nullable CountUnit unit,
        @Nullable LocalDateTime origin,
        @Nullable TimePattern pattern,
        List<String> nulls) {
    public static final Notation PLAIN =
            new Notation(ZoneOffset.UTC, Separators.POINT, null, null, null, null, List.of());

    public Notation with(Separators other) {
        return new Notation(zone, other, order, unit, origin, pattern, nulls);
    }

    public Notation with(@Nullable DateOrder other) {
        return new Notation(zone, separators, other, unit, origin, pattern, nulls);
    }

    public Notation counting(@Nullable CountUnit other) {
        return new Notation(zone, separators, order, other, origin, pattern, nulls);
    }

    public Notation following(@Nullable TimePattern other) {
        return new Notation(zone, separators, order, unit, origin, other, nulls);
    }

    /** For formats whose own numbers have decimal points. */
    public Notation orPoint() {
        return separators == Separators.UNKNOWN ? with(Separators.POINT) : this;
    }
}
