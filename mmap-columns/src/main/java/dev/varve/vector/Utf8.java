package dev.varve.vector;

import java.nio.ByteBuffer;

/** UTF-8 in place, with no strings made. */
public final class Utf8 {
    private static final long HIGH_BITS = 0x8080808080808080L;
    private static final int[] LEAST_OF_LENGTH = {0, 0, 0x80, 0x800, 0x10000};

    private Utf8() {}

    /** The length of the character that starts at a position of valid text. */
    public static int lengthAt(ByteBuffer bytes, int at) {
        return Math.max(1, Integer.numberOfLeadingZeros(~bytes.get(at) << 24));
    }

    public static int codePointAt(ByteBuffer bytes, int at) {
        int length = lengthAt(bytes, at);
        int codePoint = bytes.get(at) & (0xFF >>> (length == 1 ? 1 : length + 1));
        for (int i = 1; i < length; i++) {
            codePoint = (codePoint << 6) | (bytes.get(at + i) & 0x3F);
        }
        return codePoint;
    }

    public static boolean isValid(ByteBuffer bytes, int from, int length) {
        int end = from + length;
        for (int at = from; at < end; ) {
            if ((Bytes.prefix(bytes, at, end - at) & HIGH_BITS) == 0) {
                at += Math.min(Long.BYTES, end - at);
            } else if (bytes.get(at) >= 0 || isValidSequence(bytes, at, end)) {
                at += lengthAt(bytes, at);
            } else {
                return false;
            }
        }
        return true;
    }

    private static boolean isValidSequence(ByteBuffer bytes, int at, int end) {
        int length = lengthAt(bytes, at);
        if (length < 2 || length > 4 || length > end - at) {
            return false;
        }
        for (int i = 1; i < length; i++) {
            if ((bytes.get(at + i) & 0xC0) != 0x80) {
                return false;
            }
        }
        int codePoint = codePointAt(bytes, at);
        return codePoint >= LEAST_OF_LENGTH[length]
                && codePoint <= Character.MAX_CODE_POINT
                && (codePoint < Character.MIN_SURROGATE || codePoint > Character.MAX_SURROGATE);
    }
}
