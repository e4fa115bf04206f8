package dev.varve.formats.text;

import dev.varve.type.ColumnType;
import java.util.HexFormat;

/** The two forms written in hexadecimal: runs of bytes after {@code 0x}, and guids as UUID text. */
public final class Hex {
    private static final HexFormat DIGITS = HexFormat.of();
    private static final int GUID_BYTES = 16;
    private static final int GUID_LENGTH = 36;
    /** Bit n is set if a hyphen goes before byte n of a guid. */
    private static final int HYPHENS = 1 << 4 | 1 << 6 | 1 << 8 | 1 << 10;

    private Hex() {}

    /** Adds the bytes that the text stands for, or throws {@link BadText}. */
    public static void parseBytes(ColumnType type, byte[] text, int from, int to, Bytes out) {
        boolean valid = to - from >= 2 && (to - from) % 2 == 0 && text[from] == '0' && (text[from + 1] | 0x20) == 'x';
        for (int at = from + 2; valid && at < to; at += 2) {
            valid = addPair(text, at, out);
        }
        if (!valid) {
            throw new BadText(type, text, from, to, "it is not 0x and two hexadecimal digits for each byte");
        }
    }

    /** Adds a guid's 16 bytes in the order they are written, or throws {@link BadText}. */
    public static void parseGuid(byte[] text, int from, int to, Bytes out) {
        boolean valid = to - from == GUID_LENGTH;
        int at = from;
        for (int i = 0; valid && i < GUID_BYTES; i++) {
            valid = (!followsHyphen(i) || text[at++] == '-') && addPair(text, at, out);
            at += 2;
        }
        if (!valid) {
            throw new BadText(ColumnType.GUID, text, from, to, "it is not 8-4-4-4-12 hexadecimal digits");
        }
    }

    public static void printBytes(Bytes value, Bytes out) {
        out.add("0x");
        for (int i = 0; i < value.size(); i++) {
            printPair(value.array()[i], out);
        }
    }

    public static void printGuid(Bytes value, Bytes out) {
        for (int i = 0; i < GUID_BYTES; i++) {
            if (followsHyphen(i)) {
                out.add('-');
            }
            printPair(value.array()[i], out);
        }
    }

    private static boolean followsHyphen(int guidByte) {
        return (HYPHENS >> guidByte & 1) != 0;
    }

    private static boolean addPair(byte[] text, int at, Bytes out) {
        int high = text[at] & 0xff;
        int low = text[at + 1] & 0xff;
        if (!HexFormat.isHexDigit(high) || !HexFormat.isHexDigit(low)) {
            return false;
        }
        out.add(HexFormat.fromHexDigit(high) << 4 | HexFormat.fromHexDigit(low));
        return true;
    }

    private static void printPair(byte value, Bytes out) {
        out.add(DIGITS.toHighHexDigit(value));
        out.add(DIGITS.toLowHexDigit(value));
    }
}
