package dev.varve.vector;

import java.nio.ByteBuffer;

/** Bit sets in Arrow's order, least significant bit first: off-heap in byte buffers, and on the heap as masks. */
public final class Bits {
    private Bits() {}

    public static int bytesFor(int bits) {
        return (bits + 7) >>> 3;
    }

    public static int wordsFor(int bits) {
        return (bits + 63) >>> 6;
    }

    public static boolean get(ByteBuffer bits, int index) {
        return (bits.get(index >>> 3) & (1 << (index & 7))) != 0;
    }

    /** Bits {@code 64 * index} and up. Those past the buffer's end are zero. */
    public static long word(ByteBuffer bits, int index) {
        return Bytes.prefix(bits, index * Long.BYTES, Math.min(Long.BYTES, bits.limit() - index * Long.BYTES));
    }

    /** How many of the first {@code length} bits are set. */
    public static int count(ByteBuffer bits, int length) {
        int count = 0;
        for (int w = 0; w < wordsFor(length); w++) {
            count += Long.bitCount(word(bits, w) & below(length - w * Long.SIZE));
        }
        return count;
    }

    public static boolean get(long[] mask, int index) {
        return (mask[index >>> 6] & (1L << index)) != 0;
    }

    public static void set(long[] mask, int index) {
        mask[index >>> 6] |= 1L << index;
    }

    public static void clear(long[] mask, int index) {
        mask[index >>> 6] &= ~(1L << index);
    }

    public static void set(long[] mask, int from, int to) {
        for (int w = from >>> 6; w < wordsFor(to); w++) {
            mask[w] |= below(to - w * Long.SIZE) & (w == from >>> 6 ? -1L << from : -1L);
        }
    }

    /** The first clear bit from {@code from} on. Those past the mask's end are clear. */
    public static int nextClear(long[] mask, int from) {
        for (int w = from >>> 6; w < mask.length; w++) {
            long clear = ~mask[w] & (w == from >>> 6 ? -1L << from : -1L);
            if (clear != 0) {
                return w * Long.SIZE + Long.numberOfTrailingZeros(clear);
            }
        }
        return mask.length * Long.SIZE;
    }

    private static long below(int bits) {
        return bits >= Long.SIZE ? -1L : (1L << bits) - 1;
    }
}
