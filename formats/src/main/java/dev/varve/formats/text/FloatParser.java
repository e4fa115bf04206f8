package dev.varve.formats.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import ch.randelshofer.fastdoubleparser.JavaFloatParser;
import dev.varve.type.ColumnType;

/** Reads reals and floats, each rounded once, to the nearest value of its own type. */
final class FloatParser implements WordParser {
    /** So many digits always fit the 53 bits of a double. */
    private static final int EXACT_DIGITS = 15;

    private static final double[] TENS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};

    private final ColumnType type;

    FloatParser(ColumnType type) {
        this.type = type;
    }

    @Override
    public long parse(byte[] text, int from, int to) {
        double value =
                type == ColumnType.FLOAT && to - from <= EXACT_DIGITS ? shortDecimal(text, from, to) : Double.NaN;
        return Double.isNaN(value) ? parseAny(text, from, to) : Double.doubleToRawLongBits(value);
    }

    /** NaN unless the text is plain digits and a point. Both sides of the division are exact, so it rounds once. */
    private static double shortDecimal(byte[] text, int from, int to) {
        int first = text[from] == '-' ? from + 1 : from;
        int point = -1;
        long digits = 0;
        for (int at = first; at < to; at++) {
            int digit = text[at] - '0';
            if (digit >= 0 && digit <= 9) {
                digits = digits * 10 + digit;
            } else if (text[at] == '.' && point < 0 && at > first) {
                point = at;
            } else {
                return Double.NaN;
            }
        }
        double magnitude = digits / TENS[point < 0 ? 0 : to - point - 1];
        return first == to ? Double.NaN : first == from ? magnitude : -magnitude;
    }

    private long parseAny(byte[] text, int from, int to) {
        // The library also takes Java's suffixes, with which "3d" and "98F" would pass for numbers.
        byte last = text[to - 1];
        boolean endsAsNumber = (last >= '0' && last <= '9') || last == '.';
        double value = endsAsNumber ? finite(text, from, to) : infinite(text, from, to);
        return type == ColumnType.REAL ? Float.floatToRawIntBits((float) value) : Double.doubleToRawLongBits(value);
    }

    private double finite(byte[] text, int from, int to) {
        double value;
        try {
            value = type == ColumnType.REAL
                    ? JavaFloatParser.parseFloat(text, from, to - from)
                    : JavaDoubleParser.parseDouble(text, from, to - from);
        } catch (NumberFormatException e) {
            throw notANumber(type, text, from, to);
        }
        if (Double.isInfinite(value)) {
            throw new BadText(type, text, from, to, "it is too large");
        }
        return value;
    }

    private double infinite(byte[] text, int from, int to) {
        boolean negative = text[from] == '-';
        if (!Keywords.INFINITY.matches(text, negative || text[from] == '+' ? from + 1 : from, to)) {
            throw notANumber(type, text, from, to);
        }
        return negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }

    static BadText notANumber(ColumnType type, byte[] text, int from, int to) {
        return new BadText(type, text, from, to, "it is not a plain number");
    }
}
