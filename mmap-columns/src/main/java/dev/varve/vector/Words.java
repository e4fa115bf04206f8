package dev.varve.vector;

/**
 * A word is a {@code long} that stands for a value and orders as it does. Integers and times are their own words, a
 * boolean is 0 or 1, and a symbol's word is its code. Statistics, filters, sorts and keys all work on words, and so
 * need no case for each type.
 */
public final class Words {
    private Words() {}

    /** The bits of its magnitude, negated if it is negative, so both zeros have the same word. NaN is never stored. */
    public static long of(double value) {
        return ofBits(Double.doubleToRawLongBits(value));
    }

    public static double toDouble(long word) {
        return Double.longBitsToDouble(Math.abs(word) | (word & Long.MIN_VALUE));
    }

    static long ofBits(long bits) {
        long negative = bits >>> 63;
        return ((bits & Long.MAX_VALUE) ^ -negative) + negative;
    }
}
