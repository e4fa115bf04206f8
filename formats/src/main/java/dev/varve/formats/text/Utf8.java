package dev.varve.formats.text;

/** Checks UTF-8 where it lies, which the JDK's decoder cannot do without buffers for each value. */
public final class Utf8 {
    /** The cause to give for text that fails the check. */
    public static final String MALFORMED =
            "its bytes are not text in the expected encoding; save the file as UTF-8, or name its encoding, as with --encoding windows-1252";

    private static final long HIGH_BITS = 0x8080808080808080L;

    private Utf8() {}

    /** The number of code points, or -1 if the bytes are not well-formed by table 3-7 of the Unicode standard. */
    public static int codePoints(byte[] text, int from, int to) {
        return isAscii(text, from, to) ? to - from : countAny(text, from, to);
    }

    /** May say no for text at the very end of its array. */
    private static boolean isAscii(byte[] text, int from, int to) {
        long bits = 0;
        int at = from;
        for (; to - at >= Long.BYTES; at += Long.BYTES) {
            bits |= Bytes.word(text, at);
        }
        long tailMask = ~(-1L << (Byte.SIZE * (to - at)));
        return at <= text.length - Long.BYTES && ((bits | (Bytes.word(text, at) & tailMask)) & HIGH_BITS) == 0;
    }

    private static int countAny(byte[] text, int from, int to) {
        int count = 0;
        for (int at = from; at < to; count++) {
            int length = text[at] >= 0 ? 1 : sequenceLength(text, at, to);
            if (length < 0) {
                return -1;
            }
            at += length;
        }
        return count;
    }

    private static int sequenceLength(byte[] text, int at, int to) {
        int lead = text[at] & 0xff;
        int length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
        if (lead < 0xc2 || lead > 0xf4 || at + length > to) {
            return -1;
        }
        // The second byte's bounds rule out overlong forms, surrogates and what lies past U+10FFFF.
        int second = text[at + 1] & 0xff;
        int least = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
        int most = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
        boolean valid = second >= least && second <= most;
        for (int i = 2; i < length; i++) {
            valid &= (text[at + i] & 0xc0) == 0x80;
        }
        return valid ? length : -1;
    }
}
