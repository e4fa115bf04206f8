package dev.varve.vector;

/**
 * A word is a {@code long} that stands for a value and orders as it does. Integers and times are their own words, a
 * boolean is 0 or 1, and a symbol's word is its code. Statistics, filters, sorts and keys all work on words, and so
 * need no case for each type.
 */
public final class Words {
    private Words() {}

    /** Both zeros have the same word. NaN is never stored. */
    public static long of(double value) {
        return flip(Double.doubleToRawLongBits(value + 0.0));
    }

    public static double toDouble(long word) {
        return Double.longBitsToDouble(flip(word));
    }

    private static long flip(long bits) {
        return bits ^ ((bits >> 63) >>> 1);
    }
}
