package dev.varve.query;

import dev.varve.arrow.Misfit;
import dev.varve.fault.Fault;
import dev.varve.formats.text.ValueText;
import dev.varve.scan.Ranges;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.value.JavaValues;
import dev.varve.vector.Column;
import dev.varve.vector.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a filter's values for the type of their column. */
record Literals(Column column, ZoneId zone) {
    private static final int LONGEST_NUMBER = 1000;
    private static final BigDecimal LEAST = BigDecimal.valueOf(Long.MIN_VALUE);
    private static final BigDecimal GREATEST = BigDecimal.valueOf(Long.MAX_VALUE);
    private static final Pattern GUID = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    /** Any value between the same two words compares alike, so a time between them is put half way. */
    private static final BigDecimal HALF = new BigDecimal("0.5");

    /** A date is the same in every zone, and so a time that it is compared with is not shifted either. */
    Literals {
        zone = column.type() == ColumnType.DATE || column.type() == ColumnType.MONTH ? ZoneOffset.UTC : zone;
    }

    /** The words below a value, equal to it and above it. A value may lie between two words, or beyond all. */
    record Cut(Ranges below, Ranges at, Ranges above) {
        Ranges atMost() {
            return below.union(at);
        }

        Ranges atLeast() {
            return at.union(above);
        }
    }

    /** As when they are stored, NaN and the empty symbol are null. */
    boolean isNull(@Nullable Object value) {
        if (value instanceof Double || value instanceof Float) {
            return Double.isNaN(((Number) value).doubleValue());
        }
        return value == null || (column.type().layout() == Layout.CODED && value.equals(""));
    }

    /** For a column of a word type. */
    Cut cut(Object value) {
        ColumnType type = column.type();
        if (type == ColumnType.BOOLEAN) {
            return cutAt(BigDecimal.valueOf(truth(value)));
        }
        if (type.isFloating()) {
            double number = floating(value);
            return cutAt(BigDecimal.valueOf(Words.of(type == ColumnType.REAL ? (float) number : number)));
        }
        if (type.isInteger()) {
            return cutAt(decimal(value));
        }
        BigInteger[] units = nanos(value).divideAndRemainder(BigInteger.valueOf(type.unitNanos()));
        return cutAt(new BigDecimal(units[0]).add(HALF.multiply(BigDecimal.valueOf(units[1].signum()))));
    }

    /** For a column of text, binary or guids. */
    byte[] bytes(Object value) {
        ColumnType type = column.type();
        try {
            if (type.isText()) {
                return JavaValues.bytes(value instanceof BigDecimal ? value.toString() : value, type)
                        .orElseThrow(() -> wrong(value, "text"));
            }
            if (value instanceof String text
                    && type == ColumnType.GUID
                    && GUID.matcher(text).matches()) {
                return HexFormat.of().parseHex(text.replace("-", ""));
            }
            if (value instanceof String text && type != ColumnType.GUID && text.startsWith("0x")) {
                return HexFormat.of().parseHex(text.substring(2));
            }
        } catch (IllegalArgumentException | Misfit e) {
            throw wrong(value, "valid: " + e.getMessage());
        }
        return JavaValues.bytes(value, type)
                .orElseThrow(() -> wrong(value, type == ColumnType.GUID ? "a guid" : "bytes, written as 0x and hex"));
    }

    /** A time in nanoseconds. It may be finer than the column's type, or beyond its range. */
    BigInteger nanos(Object value) {
        ColumnType type = column.type();
        if (!(value instanceof String text)) {
            Object zoned = value instanceof LocalDateTime local ? local.atZone(zone) : value;
            return JavaValues.nanos(zoned, type)
                    .orElseThrow(() -> wrong(
                            value,
                            type.isInstant()
                                    ? "a date or a time, such as 2026-01-05T10:00:00"
                                    : "a duration, such as 00:10:00"));
        }
        List<ColumnType> readings = type.isInstant()
                ? List.of(type, ColumnType.TIMESTAMP, ColumnType.DATETIME)
                : List.of(type, ColumnType.TIMESPAN);
        List<String> reasons = new ArrayList<>();
        for (ColumnType reading : readings) {
            try {
                return BigInteger.valueOf(ValueText.parseTime(reading, text, zone))
                        .multiply(BigInteger.valueOf(reading.unitNanos()));
            } catch (IllegalArgumentException e) {
                reasons.add(String.valueOf(e.getMessage()));
            }
        }
        throw Fault.request("column '" + column.name() + "' cannot be compared with " + JavaValues.describe(value)
                + ": " + reasons.get(0));
    }

    private static Cut cutAt(BigDecimal value) {
        if (value.compareTo(LEAST) < 0) {
            return new Cut(Ranges.NONE, Ranges.NONE, Ranges.ALL);
        }
        if (value.compareTo(GREATEST) > 0) {
            return new Cut(Ranges.ALL, Ranges.NONE, Ranges.NONE);
        }
        // Rounding 1e-999999999 would take minutes.
        BigDecimal near =
                value.abs().compareTo(BigDecimal.ONE) < 0 ? HALF.multiply(BigDecimal.valueOf(value.signum())) : value;
        long floor = near.setScale(0, RoundingMode.FLOOR).longValue();
        long ceiling = near.setScale(0, RoundingMode.CEILING).longValue();
        return new Cut(
                ceiling == Long.MIN_VALUE ? Ranges.NONE : Ranges.of(Long.MIN_VALUE, ceiling - 1),
                Ranges.of(ceiling, floor),
                floor == Long.MAX_VALUE ? Ranges.NONE : Ranges.of(floor + 1, Long.MAX_VALUE));
    }

    private long truth(Object value) {
        return switch (value.toString()) {
            case "true", "1", "1b" -> 1;
            case "false", "0", "0b" -> 0;
            default -> throw wrong(value, "true or false");
        };
    }

    private double floating(Object value) {
        return switch (value.toString()) {
            case "Infinity", "inf", "0w" -> Double.POSITIVE_INFINITY;
            case "-Infinity", "-inf", "-0w" -> Double.NEGATIVE_INFINITY;
            default ->
                value instanceof Float single
                        ? single.doubleValue()
                        : decimal(value).doubleValue();
        };
    }

    private BigDecimal decimal(Object value) {
        String text = value.toString().strip();
        try {
            if ((value instanceof Number || value instanceof String) && text.length() <= LONGEST_NUMBER) {
                return new BigDecimal(text);
            }
        } catch (NumberFormatException e) {
            throw wrong(value, "a number");
        }
        throw wrong(value, "a number");
    }

    private Fault wrong(Object value, String wanted) {
        return Fault.request("column '" + column.name() + "' is of type "
                + column.type().qName() + ", and " + JavaValues.describe(value) + " is not " + wanted);
    }
}
