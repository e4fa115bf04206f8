package dev.varve.formats.text;

import static dev.varve.formats.text.StoredTimes.NANOS_PER_SECOND;
import static dev.varve.formats.text.StoredTimes.SECONDS_PER_DAY;

import dev.varve.type.ColumnType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;

/** Writes the stored values of one instant or duration type, in forms that {@link TimeParser} reads back. */
public final class TimePrinter {

    private final ColumnType type;
    private final ZoneRules rules;

    public TimePrinter(ColumnType type, ZoneId zone) {
        if (!type.isInstant() && !type.isDuration()) {
            throw new IllegalArgumentException(type.qName() + " is not a time");
        }
        this.type = type;
        this.rules = zone.getRules();
    }

    /** Timestamps and datetimes come as the zone's wall time, with no offset. */
    public void print(long value, Bytes out) {
        switch (type) {
            case TIMESTAMP, DATETIME -> wallTime(value, out);
            case DATE -> date(LocalDate.ofEpochDay(value), out);
            case MONTH -> month(LocalDate.ofEpochDay(value), out);
            default -> duration(value, out);
        }
    }

    /** As {@link #print}, but a wall time that the zone's clocks show twice gets its offset. */
    public void printUnambiguously(long value, Bytes out) {
        print(value, out);
        if ((type == ColumnType.TIMESTAMP || type == ColumnType.DATETIME) && !rules.isFixedOffset()) {
            long second = Math.floorDiv(value, ticksPerSecond());
            ZoneOffset offset = rules.getOffset(Instant.ofEpochSecond(second));
            if (rules.getTransition(LocalDateTime.ofEpochSecond(second, 0, offset)) != null) {
                out.add(offset.getId());
            }
        }
    }

    String format(long value) {
        Bytes out = new Bytes();
        print(value, out);
        return out.toString();
    }

    private void wallTime(long value, Bytes out) {
        long second = Math.floorDiv(value, ticksPerSecond());
        long wall = second + rules.getOffset(Instant.ofEpochSecond(second)).getTotalSeconds();
        date(LocalDate.ofEpochDay(Math.floorDiv(wall, SECONDS_PER_DAY)), out);
        out.add('T');
        clock(Math.floorMod(wall, SECONDS_PER_DAY), Math.floorMod(value, ticksPerSecond()), out);
    }

    private void duration(long value, Bytes out) {
        if (value < 0) {
            out.add('-');
        }
        long seconds = value / ticksPerSecond();
        if (type == ColumnType.TIMESPAN) {
            out.addDigits(seconds / SECONDS_PER_DAY, 1);
            out.add('D');
            seconds %= SECONDS_PER_DAY;
        }
        clock(seconds, value % ticksPerSecond(), out);
    }

    /** Signs are ignored. */
    private void clock(long seconds, long ticks, Bytes out) {
        out.addDigits(seconds / 3600, 2);
        out.add(':');
        out.addDigits(seconds / 60 % 60, 2);
        if (type != ColumnType.MINUTE) {
            out.add(':');
            out.addDigits(seconds % 60, 2);
        }
        if (ticksPerSecond() > 1) {
            out.add('.');
            out.addDigits(ticks, ticksPerSecond() == NANOS_PER_SECOND ? 9 : 3);
        }
    }

    private static void date(LocalDate date, Bytes out) {
        month(date, out);
        out.add('-');
        out.addDigits(date.getDayOfMonth(), 2);
    }

    private static void month(LocalDate date, Bytes out) {
        int year = date.getYear();
        if (year < 0 || year > 9999) {
            out.add(year < 0 ? '-' : '+');
        }
        out.addDigits(year, 4);
        out.add('-');
        out.addDigits(date.getMonthValue(), 2);
    }

    private long ticksPerSecond() {
        return NANOS_PER_SECOND / type.unitNanos();
    }
}
