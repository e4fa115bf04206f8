package dev.varve.packing;

import dev.varve.vector.Bits;
import dev.varve.vector.Stats;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Packs integers as small residues: either their distance from the least, or the difference of each from the one
 * before, with its sign moved to the lowest bit. Residues are first divided by any common factor, which whole seconds
 * and round lots have. All arithmetic wraps, so any values come back exactly.
 *
 * <pre>
 * integers = flags (int8: 1 differences, 2 bit-packed) | bits (int8) | base (int64) | factor (int64) | streams
 * </pre>
 *
 * Bit-packed residues are one stream. Otherwise there is a stream for each byte of them, lowest first: the high ones are
 * mostly zero, and a codec that codes entropy takes each of the others at its own rate.
 */
final class Integers {
    private static final int DIFFERENCES = 1;
    private static final int BIT_PACKED = 2;
    private static final int SAMPLE_STEP = 7;

    /** A residue is written within eight bytes, after up to seven bits of another. */
    private static final int MOST_PACKED_BITS = 56;

    private static final VarHandle LONG_AT =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Integers() {}

    /** Spoils the values. */
    static void pack(long[] values, int count, StreamWriter out) {
        long least = Stats.of(values, count, 0).min();
        boolean differences = differencesAreSmaller(values, count, least);
        long base = differences ? values[0] : least;
        for (int i = count - 1; i >= 0; i--) {
            values[i] -= (differences && i > 0) ? values[i - 1] : base;
        }
        long factor = commonFactor(values, count);
        for (int i = 0; factor > 1 && i < count; i++) {
            values[i] /= factor;
        }
        long all = 0;
        for (int i = 0; i < count; i++) {
            values[i] = differences ? zigzag(values[i]) : values[i];
            all |= values[i];
        }
        int bits = bitLength(all);
        boolean bitPacked =
                !out.codec().codesEntropy() && bits <= MOST_PACKED_BITS && bitsAreSmaller(values, count, bits);
        out.int8((differences ? DIFFERENCES : 0) | (bitPacked ? BIT_PACKED : 0));
        out.int8(bits);
        out.int64(base);
        out.int64(factor);
        byte[] plain = Scratch.ofThread().plain;
        if (bitPacked) {
            packBits(values, count, bits, plain);
            out.stream(Bits.bytesFor(count * bits));
            return;
        }
        for (int shift = 0; shift < bits; shift += Byte.SIZE) {
            for (int i = 0; i < count; i++) {
                plain[i] = (byte) (values[i] >>> shift);
            }
            out.stream(count);
        }
    }

    static void unpack(StreamReader in, long[] values, int count) {
        int flags = in.int8();
        int bits = in.int8();
        long base = in.int64();
        long factor = in.int64();
        if ((flags & BIT_PACKED) != 0) {
            unpackBits(in.stream(Bits.bytesFor(count * bits)), count, bits, values);
        } else {
            Arrays.fill(values, 0, count, 0);
            for (int shift = 0; shift < bits; shift += Byte.SIZE) {
                addPlane(in.stream(count), count, shift, values);
            }
        }
        if ((flags & DIFFERENCES) != 0) {
            long value = base;
            for (int i = 0; i < count; i++) {
                value += ((values[i] >>> 1) ^ -(values[i] & 1)) * factor;
                values[i] = value;
            }
        } else {
            for (int i = 0; i < count; i++) {
                values[i] = base + values[i] * factor;
            }
        }
    }

    private static void addPlane(byte[] plane, int count, int shift, long[] values) {
        for (int i = 0; i < count; i++) {
            values[i] |= (plane[i] & 0xFFL) << shift;
        }
    }

    private static boolean differencesAreSmaller(long[] values, int count, long least) {
        long saved = 0;
        for (int i = 1; i < count; i += SAMPLE_STEP) {
            saved += bitLength(values[i] - least) - bitLength(zigzag(values[i] - values[i - 1]));
        }
        return saved > 0;
    }

    /** A codec that only finds repeats gets the zero bytes of planes nearly free, and pays in full for the rest. */
    private static boolean bitsAreSmaller(long[] residues, int count, int bits) {
        long saved = 0;
        for (int i = 0; i < count; i += SAMPLE_STEP) {
            saved += Byte.SIZE * Bits.bytesFor(bitLength(residues[i])) - bits;
        }
        return saved > 0;
    }

    /** It stops at 1, which most data reaches within a few values. */
    private static long commonFactor(long[] residues, int count) {
        long factor = 0;
        for (int i = 0; i < count && factor != 1; i++) {
            if (residues[i] == Long.MIN_VALUE) {
                return 1;
            }
            for (long other = Math.abs(residues[i]); other != 0; ) {
                long rest = factor % other;
                factor = other;
                other = rest;
            }
        }
        return Math.max(1, factor);
    }

    private static void packBits(long[] residues, int count, int bits, byte[] out) {
        long pending = 0;
        for (int i = 0, at = 0; i < count; i++, at += bits) {
            pending |= residues[i] << (at & 7);
            LONG_AT.set(out, at >>> 3, pending);
            pending >>>= ((at & 7) + bits) & ~7;
        }
    }

    private static void unpackBits(byte[] in, int count, int bits, long[] residues) {
        long mask = (1L << bits) - 1;
        for (int i = 0, at = 0; i < count; i++, at += bits) {
            residues[i] = ((long) LONG_AT.get(in, at >>> 3) >>> (at & 7)) & mask;
        }
    }

    private static long zigzag(long value) {
        return (value << 1) ^ (value >> 63);
    }

    private static int bitLength(long unsigned) {
        return Long.SIZE - Long.numberOfLeadingZeros(unsigned);
    }
}
