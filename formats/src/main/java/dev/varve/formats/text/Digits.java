package dev.varve.formats.text;

/** Reads eight characters at once, from a word that holds the first of them in its lowest byte. */
final class Digits {
    static final long NO_MATCH = -1;

    private static final long ZEROS = 0x3030303030303030L;
    /** {@code 00:00:00} */
    private static final long MIDNIGHT = 0x30303a30303a3030L;

    private static final long COLONS = 0x0000ff0000ff0000L;

    private Digits() {}

    /** The number that eight digits make. */
    static long eight(long word) {
        long digits = word ^ ZEROS;
        if (!allUnderTen(digits)) {
            return NO_MATCH;
        }
        long twos = pairs(digits) & 0x00ff00ff00ff00ffL;
        long fours = (twos * 100 + (twos >>> 16)) & 0x0000ffff0000ffffL;
        return (fours * 10_000 + (fours >>> 32)) & 0xffffffffL;
    }

    /** The seconds since midnight of a valid {@code hh:mm:ss}. */
    static long secondOfDay(long word) {
        long digits = word ^ MIDNIGHT;
        long pairs = pairs(digits);
        long hour = pairs & 0xff;
        long minute = (pairs >>> 24) & 0xff;
        long second = (pairs >>> 48) & 0xff;
        boolean valid = allUnderTen(digits) && (digits & COLONS) == 0 && hour < 24 && minute < 60 && second < 60;
        return valid ? hour * 3600 + minute * 60 + second : NO_MATCH;
    }

    /** Each byte becomes the two-digit number that it starts. */
    private static long pairs(long digits) {
        return digits * 10 + (digits >>> 8);
    }

    /** Adding 118 to a byte sets its high bit if it was ten or more. */
    private static boolean allUnderTen(long digits) {
        return ((digits | (digits + 0x7676767676767676L)) & 0x8080808080808080L) == 0;
    }
}
