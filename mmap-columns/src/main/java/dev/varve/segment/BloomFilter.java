package dev.varve.segment;

import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Says of most values that a block lacks them. It is a power of two of int64 words; a value's {@link Vec#hash} picks
 * one word by its low bits, and five bits in that word by its high ones.
 */
public final class BloomFilter {
    private static final int ROWS_PER_WORD = 4;
    private static final int BITS_SET = 5;

    /** Halving stops before more than this many bits of a word are set on average: about one false hit in 200. */
    private static final int MOST_BITS_PER_WORD = 19;

    private BloomFilter() {}

    public static ByteBuffer of(Vec vec) {
        int size = Integer.highestOneBit(Math.max(1, 2 * (vec.rows() / ROWS_PER_WORD) - 1));
        long[] words = new long[size];
        for (int row = 0; row < vec.rows(); row++) {
            if (!vec.isNull(row)) {
                long hash = vec.hash(row);
                words[(int) hash & (size - 1)] |= bits(hash);
            }
        }
        while (size > 1 && bitsWhenHalved(words, size / 2) <= (long) MOST_BITS_PER_WORD * (size / 2)) {
            size /= 2;
            for (int w = 0; w < size; w++) {
                words[w] |= words[size + w];
            }
        }
        ByteBuffer filter = ByteBuffer.allocate(size * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        filter.asLongBuffer().put(words, 0, size);
        return filter;
    }

    static boolean mayHold(ByteBuffer filter, long hash) {
        long bits = bits(hash);
        return (filter.getLong(((int) hash & (filter.limit() / Long.BYTES - 1)) * Long.BYTES) & bits) == bits;
    }

    private static long bitsWhenHalved(long[] words, int half) {
        long count = 0;
        for (int w = 0; w < half; w++) {
            count += Long.bitCount(words[w] | words[half + w]);
        }
        return count;
    }

    private static long bits(long hash) {
        long bits = 0;
        for (int i = 1; i <= BITS_SET; i++) {
            bits |= 1L << (int) (hash >>> (Long.SIZE - 6 * i));
        }
        return bits;
    }
}
