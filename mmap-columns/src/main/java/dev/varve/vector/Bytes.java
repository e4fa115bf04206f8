package dev.varve.vector;

import java.nio.ByteBuffer;

/** Hashing and comparing runs of bytes in little-endian buffers, eight at a time. */
public final class Bytes {
    private Bytes() {}

    /** Up to eight bytes as a little-endian number. */
    public static long prefix(ByteBuffer bytes, int from, int length) {
        if (length >= Long.BYTES) {
            return bytes.getLong(from);
        }
        if (bytes.limit() - from >= Long.BYTES) {
            return bytes.getLong(from) & ((1L << (length << 3)) - 1);
        }
        long word = 0;
        for (int i = 0; i < length; i++) {
            word |= (bytes.get(from + i) & 0xFFL) << (i << 3);
        }
        return word;
    }

    /** Orders by unsigned bytes, which for UTF-8 is by code point. */
    public static int compare(ByteBuffer a, int aFrom, int aLength, ByteBuffer b, int bFrom, int bLength) {
        int shared = Math.min(aLength, bLength);
        for (int i = 0; i < shared; i += Long.BYTES) {
            long x = prefix(a, aFrom + i, shared - i);
            long y = prefix(b, bFrom + i, shared - i);
            if (x != y) {
                return Long.compareUnsigned(Long.reverseBytes(x), Long.reverseBytes(y));
            }
        }
        return Integer.compare(aLength, bLength);
    }

    /** Bloom filters on disk depend on this function and on {@link #mix}. */
    public static long hash(ByteBuffer bytes, int from, int length) {
        long hash = length;
        for (int i = 0; i < length; i += Long.BYTES) {
            hash = mix(hash ^ prefix(bytes, from + i, length - i));
        }
        return hash;
    }

    /** One step of SplitMix64: a bijection in which every bit depends on every other. */
    public static long mix(long word) {
        long x = word + 0x9E3779B97F4A7C15L;
        x = (x ^ (x >>> 30)) * 0xBF58476D1CE4E5B9L;
        x = (x ^ (x >>> 27)) * 0x94D049BB133111EBL;
        return x ^ (x >>> 31);
    }
}
