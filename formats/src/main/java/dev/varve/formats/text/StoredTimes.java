package dev.varve.formats.text;

import dev.varve.type.ColumnType;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** Gives seconds and nanoseconds the stored form of an instant or duration type, if they have one. */
record StoredTimes(ColumnType type) {
    static final int SECONDS_PER_DAY = 86_400;
    static final int NANOS_PER_SECOND = 1_000_000_000;

    boolean countsDays() {
        return type == ColumnType.DATE || type == ColumnType.MONTH;
    }

    /** Dates and months are the same in every zone. */
    WallClock clockIn(ZoneId zone) {
        return new WallClock(countsDays() ? ZoneOffset.UTC : zone);
    }

    /** Throws {@link ArithmeticException} for a time out of range, and {@link DateTimeException} for one too fine. */
    long of(long seconds, int nanos) {
        return switch (type) {
            case TIMESTAMP, TIMESPAN -> ticks(seconds, NANOS_PER_SECOND, nanos);
            case DATE, MONTH -> days(seconds, nanos);
            case DATETIME, TIME -> {
                require(nanos % 1_000_000 == 0, "it is finer than a millisecond");
                yield ticks(seconds, 1_000, nanos / 1_000_000);
            }
            case MINUTE -> {
                require(nanos == 0 && seconds % 60 == 0, "it is finer than a minute");
                yield seconds;
            }
            default -> {
                require(nanos == 0, "it is finer than a second");
                yield seconds;
            }
        };
    }

    /** The cause to give for a time out of range. */
    String outOfRange() {
        long least = countsDays() ? Integer.MIN_VALUE : Long.MIN_VALUE;
        TimePrinter printer = new TimePrinter(type, ZoneOffset.UTC);
        return "it is outside the range from " + printer.format(least) + " to " + printer.format(~least);
    }

    private long days(long seconds, int nanos) {
        require(nanos == 0 && seconds % SECONDS_PER_DAY == 0, "it is not midnight in UTC");
        int day = Math.toIntExact(seconds / SECONDS_PER_DAY);
        require(
                type == ColumnType.DATE || LocalDate.ofEpochDay(day).getDayOfMonth() == 1,
                "it is not the first day of a month");
        return day;
    }

    private static long ticks(long seconds, long perSecond, long fraction) {
        // The earliest instants lie in a second whose own start is out of range.
        return seconds < 0 && fraction > 0
                ? Math.addExact(Math.multiplyExact(seconds + 1, perSecond), fraction - perSecond)
                : Math.addExact(Math.multiplyExact(seconds, perSecond), fraction);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new DateTimeException(otherwise);
        }
    }
}
