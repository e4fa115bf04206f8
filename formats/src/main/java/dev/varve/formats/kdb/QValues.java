package dev.varve.formats.kdb;

import static dev.varve.formats.kdb.Values.EPOCH_DAY;
import static dev.varve.formats.kdb.Values.MILLIS_PER_DAY;

import dev.varve.arrow.Misfit;
import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.ValueText;
import dev.varve.formats.text.Visible;
import dev.varve.type.ColumnType;
import dev.varve.vector.Vec;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneRules;

/**
 * Turns Varve's values of one simple type into q's: its nulls, infinities and epoch. Timestamps become wall time in a
 * zone.
 */
final class QValues {
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    private final QType type;
    private final ZoneRules zone;

    QValues(QType type, ZoneId zone) {
        this.type = type;
        this.zone = zone.getRules();
    }

    /**
     * Throws a {@link Misfit} for a value that q cannot hold. Booleans and bytes have no null there, and become zero.
     */
    void write(Vec vec, int row, Bytes out) {
        boolean isNull = vec.isNull(row);
        switch (type) {
            case BOOLEAN, BYTE -> out.add((int) vec.integer(row));
            case REAL -> out.addWord(Float.floatToRawIntBits(isNull ? Float.NaN : (float) vec.number(row)), type.width);
            case FLOAT -> out.addWord(Double.doubleToRawLongBits(isNull ? Double.NaN : vec.number(row)), type.width);
            case DATETIME ->
                out.addWord(Double.doubleToRawLongBits(isNull ? Double.NaN : days(vec.integer(row))), type.width);
            case GUID -> {
                if (isNull) {
                    out.add(new byte[type.width], 0, type.width);
                } else {
                    copy(vec, row, out);
                }
            }
            case CHAR, SYMBOL -> text(vec, row, out);
            default -> out.addWord(isNull ? ~infinity() : integer(vec.integer(row)), type.width);
        }
    }

    /** The raw number of an integer, or of a time other than a datetime. */
    long integer(long value) {
        if (value == Values.extreme(type.type, true) || value == Values.extreme(type.type, false)) {
            return value > 0 ? infinity() : -infinity();
        }
        long raw;
        try {
            raw = switch (type) {
                case TIMESTAMP ->
                    Math.addExact(
                            value,
                            shift(value / NANOS_PER_SECOND) * NANOS_PER_SECOND - EPOCH_DAY * ColumnType.NANOS_PER_DAY);
                case DATE -> value - EPOCH_DAY;
                case MONTH -> ChronoUnit.MONTHS.between(Values.EPOCH, LocalDate.ofEpochDay(value));
                case MINUTE -> value / 60;
                default -> value;
            };
        } catch (ArithmeticException e) {
            raw = Long.MIN_VALUE;
        }
        if (!type.type.isInteger() && (raw >= infinity() || raw <= -infinity())) {
            throw new Misfit(ValueText.formatTime(type.type, value, ZoneOffset.UTC) + " is outside the range of q's "
                    + type.type.qName());
        }
        return raw;
    }

    static void copy(Vec vec, int row, Bytes out) {
        int at = out.extend(vec.length(row));
        vec.bytes().get(vec.start(row), out.array(), at, vec.length(row));
    }

    private void text(Vec vec, int row, Bytes out) {
        int start = out.size();
        if (!vec.isNull(row)) {
            copy(vec, row, out);
        }
        if (type == QType.CHAR) {
            if (out.size() > start + 1) {
                throw new Misfit(
                        Visible.excerpt(out.array(), start, out.size()) + " takes several bytes, and q's char has one");
            }
            if (out.size() == start) {
                out.add(' ');
            }
            return;
        }
        for (int at = start; at < out.size(); at++) {
            if (out.array()[at] == 0) {
                throw new Misfit(Visible.excerpt(out.array(), start, out.size())
                        + " has a zero byte, which would end a symbol in q");
            }
        }
        out.add(0);
    }

    private double days(long millis) {
        if (millis == Long.MAX_VALUE || millis == Long.MIN_VALUE) {
            return millis * Double.POSITIVE_INFINITY;
        }
        return ((double) millis + shift(millis / 1000) * 1000 - EPOCH_DAY * MILLIS_PER_DAY) / MILLIS_PER_DAY;
    }

    private long shift(long second) {
        return zone.getOffset(zone.isFixedOffset() ? Instant.EPOCH : Instant.ofEpochSecond(second))
                .getTotalSeconds();
    }

    private long infinity() {
        return Long.MAX_VALUE >> (Long.SIZE - Byte.SIZE * type.width);
    }
}
