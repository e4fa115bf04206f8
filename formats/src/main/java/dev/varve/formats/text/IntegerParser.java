package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.varve.type.ColumnType;
import java.math.BigDecimal;

/** Reads whole numbers, also as programs write them that hold every number as a float: {@code 1.0}, {@code 1e+05}. */
final class IntegerParser implements WordParser {
    /** So many digits cannot overflow a long. */
    private static final int SAFE_DIGITS = 18;

    private static final int LONGEST_DECIMAL = 100;

    private final ColumnType type;
    private final long least;
    private final long most;

    IntegerParser(ColumnType type) {
        this.type = type;
        this.least = type == ColumnType.BYTE ? 0 : -1L << (type.width() * 8 - 1);
        this.most = type == ColumnType.BYTE ? 255 : ~least;
    }

    @Override
    public long parse(byte[] text, int from, int to) {
        boolean negative = text[from] == '-';
        int first = negative ? from + 1 : from;
        int end = Math.min(to, first + SAFE_DIGITS + 1);
        int at = first;
        long magnitude = 0;
        while (at < end && text[at] >= '0' && text[at] <= '9') {
            magnitude = magnitude * 10 + (text[at++] - '0');
        }
        // One digit past the safe ones can only spill into the sign bit.
        boolean plain = at > first && magnitude >= 0 && (at == to || isZeroFraction(text, at, to));
        long value = !plain ? parseDecimal(text, from, to) : negative ? -magnitude : magnitude;
        if (value < least || value > most) {
            throw outOfRange(text, from, to);
        }
        return value;
    }

    private static boolean isZeroFraction(byte[] text, int point, int to) {
        int at = point + 1;
        while (at < to && text[at] == '0') {
            at++;
        }
        return text[point] == '.' && at == to;
    }

    private long parseDecimal(byte[] text, int from, int to) {
        if (to - from > LONGEST_DECIMAL) {
            throw new BadText(type, text, from, to, "it is too long");
        }
        String written = new String(text, from, to - from, ISO_8859_1);
        try {
            BigDecimal number = new BigDecimal(written);
            if (number.stripTrailingZeros().scale() > 0) {
                throw new BadText(type, text, from, to, "it has a fraction");
            }
            long value = number.longValueExact();
            if (number.scale() < 0 && written.contains(".")) {
                throw new BadText(type, text, from, to, "it may have lost digits, as long numbers do in spreadsheets");
            }
            return value;
        } catch (NumberFormatException e) {
            throw FloatParser.notANumber(type, text, from, to);
        } catch (ArithmeticException e) {
            throw outOfRange(text, from, to);
        }
    }

    private BadText outOfRange(byte[] text, int from, int to) {
        return new BadText(type, text, from, to, "it is outside the range from " + least + " to " + most);
    }
}
