package dev.varve.arrow;

import dev.varve.type.ColumnType;
import dev.varve.vector.Utf8;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.time.LocalDate;

/** What a value must be, beyond being of the right Arrow type. */
public final class ValueRules {
    /** A block of the longest symbols still fits Arrow's 32-bit offsets as plain text. */
    public static final int LONGEST_SYMBOL = 16 << 10;

    private static final double TWO_TO_THE_63 = 0x1p63;
    private static final int SECONDS_PER_MINUTE = 60;

    private ValueRules() {}

    static boolean restrictsWords(ColumnType type) {
        return type == ColumnType.MONTH || type == ColumnType.MINUTE;
    }

    /** A month's infinities are the type's extremes, whichever days they fall on. */
    private static void checkWord(ColumnType type, long word) {
        boolean extreme = type == ColumnType.MONTH
                ? word == Integer.MIN_VALUE || word == Integer.MAX_VALUE
                : word == Long.MIN_VALUE || word == Long.MAX_VALUE;
        if (type == ColumnType.MONTH && !extreme && LocalDate.ofEpochDay(word).getDayOfMonth() != 1) {
            throw new Misfit(LocalDate.ofEpochDay(word) + " is not the first day of a month");
        }
        if (type == ColumnType.MINUTE && !extreme && word % SECONDS_PER_MINUTE != 0) {
            throw new Misfit(word + " seconds is not a whole number of minutes");
        }
    }

    public static void checkText(ColumnType type, ByteBuffer bytes, int from, int length) {
        if (!Utf8.isValid(bytes, from, length)) {
            throw new Misfit("the text is not UTF-8");
        }
        if (type == ColumnType.CHAR && length != Utf8.lengthAt(bytes, from)) {
            throw new Misfit("a char is one character; use symbol or string for longer text");
        }
        if (type == ColumnType.SYMBOL && length > LONGEST_SYMBOL) {
            throw new Misfit("a symbol may have " + LONGEST_SYMBOL + " bytes, and this has " + length + "; use string");
        }
    }

    /** Appends an integer to a number, or a count of stored units to a time, if it fits exactly. */
    public static void appendInteger(long value, ColumnType type, VecBuilder into) {
        if (!type.isFloating()) {
            checkWord(type, inRange(value, type));
            into.appendWord(value);
            return;
        }
        double number = type == ColumnType.REAL ? (float) value : (double) value;
        if (number == TWO_TO_THE_63 || (long) number != value) {
            throw doesNotFit(value, type);
        }
        into.appendNumber(number);
    }

    /** Appends a floating-point value to a number, if it fits exactly. */
    public static void appendNumber(double value, ColumnType type, VecBuilder into) {
        if (Double.isNaN(value)) {
            into.appendNull();
        } else if (type == ColumnType.FLOAT || (type == ColumnType.REAL && (float) value == value)) {
            into.appendNumber(value);
        } else if (type.isInteger() && value != TWO_TO_THE_63 && (double) (long) value == value) {
            into.appendWord(inRange((long) value, type));
        } else {
            throw doesNotFit(value, type);
        }
    }

    private static long inRange(long value, ColumnType type) {
        boolean fits = switch (type.width()) {
            case 1 -> value == (value & 0xFF);
            case 2 -> value == (short) value;
            case 4 -> value == (int) value;
            default -> true;
        };
        if (!fits) {
            throw doesNotFit(value, type);
        }
        return value;
    }

    public static Misfit doesNotFit(Object value, ColumnType type) {
        return new Misfit(value + " cannot be stored exactly as type " + type.qName());
    }
}
