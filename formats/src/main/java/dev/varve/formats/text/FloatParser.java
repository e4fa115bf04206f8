package dev.varve.formats.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import ch.randelshofer.fastdoubleparser.JavaFloatParser;
import dev.varve.type.ColumnType;

/** Reads reals and floats, each rounded once, to the nearest value of its own type. */
final class FloatParser implements WordParser {
    private final ColumnType type;

    FloatParser(ColumnType type) {
        this.type = type;
    }

    @Override
    public long parse(byte[] text, int from, int to) {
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
        for (int at = from; at < to; at++) {
            if (text[at] == ',') {
                return new BadText(type, text, from, to, "a decimal comma or a thousands separator is not read");
            }
        }
        return new BadText(type, text, from, to, "it is not a plain number");
    }
}
