package dev.varve.packing;

import dev.varve.type.ColumnType;
import java.util.stream.IntStream;

/**
 * Packs floating-point values. Most were once decimals of a few places, so they are stored as integers over a power of
 * ten wherever dividing gives back the very same bits. The rest are exceptions, kept as they are.
 *
 * <pre>
 * decimals = places (int8) | integers | exceptions (int32) | for each: row (int32) | bits (int64)
 *          = -1 (int8) | integers, which are the values' bits
 * </pre>
 */
final class Decimals {
    private static final int NOT_DECIMAL = -1;
    private static final int SAMPLES = 64;

    /** An exception takes twelve bytes, so one value in this many may be one. */
    private static final int EXCEPTION_SHARE = 8;

    private static final double[] POWERS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12};

    private Decimals() {}

    /** Takes, and spoils, the raw bits of reals or floats. */
    static void pack(long[] bits, int count, ColumnType type, StreamWriter out) {
        int places = places(bits, count, type);
        long[] scaled = Scratch.ofThread().spare;
        IntStream.Builder found = IntStream.builder();
        for (int i = 0; places != NOT_DECIMAL && i < count; i++) {
            scaled[i] = scale(bits[i], places, type);
            if (unscale(scaled[i], places, type) != bits[i]) {
                scaled[i] = i == 0 ? 0 : scaled[i - 1];
                found.add(i);
            }
        }
        int[] exceptions = found.build().toArray();
        if (places == NOT_DECIMAL || exceptions.length > 2 * count / EXCEPTION_SHARE) {
            out.int8(NOT_DECIMAL);
            Integers.pack(bits, count, out);
            return;
        }
        out.int8(places);
        Integers.pack(scaled, count, out);
        out.int32(exceptions.length);
        for (int row : exceptions) {
            out.int32(row);
            out.int64(bits[row]);
        }
    }

    static void unpack(StreamReader in, long[] bits, int count, ColumnType type) {
        int places = in.int8();
        Integers.unpack(in, bits, count);
        if (places != NOT_DECIMAL) {
            for (int i = 0; i < count; i++) {
                bits[i] = unscale(bits[i], places, type);
            }
            for (int exceptions = in.int32(); exceptions > 0; exceptions--) {
                bits[in.int32()] = in.int64();
            }
        }
    }

    /** The fewest places that suit the most of a sample, if that is nearly all of it. */
    private static int places(long[] bits, int count, ColumnType type) {
        int step = Math.max(1, count / SAMPLES);
        int best = NOT_DECIMAL;
        int fewestMisses = count / step / EXCEPTION_SHARE + 1;
        for (int places = 0; places < POWERS.length && fewestMisses > 0; places++) {
            int misses = 0;
            for (int i = 0; i < count; i += step) {
                misses += unscale(scale(bits[i], places, type), places, type) == bits[i] ? 0 : 1;
            }
            if (misses < fewestMisses) {
                best = places;
                fewestMisses = misses;
            }
        }
        return best;
    }

    private static long scale(long bits, int places, ColumnType type) {
        double value = type == ColumnType.REAL ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
        return (long) Math.rint(value * POWERS[places]);
    }

    private static long unscale(long scaled, int places, ColumnType type) {
        double value = (double) scaled / POWERS[places];
        return type == ColumnType.REAL ? Float.floatToRawIntBits((float) value) : Double.doubleToRawLongBits(value);
    }
}
