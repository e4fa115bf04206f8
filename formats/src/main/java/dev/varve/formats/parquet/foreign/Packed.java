package dev.varve.formats.parquet.foreign;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Parquet's two ways of writing an integer: in seven bits a byte, and in a fixed number of bits. */
final class Packed {
    private Packed() {}

    static long varint(ByteBuffer in) {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            byte next = in.get();
            value |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw new Damage("a number does not end");
    }

    static long zigzag(ByteBuffer in) {
        long value = varint(in);
        return (value >>> 1) ^ -(value & 1);
    }

    /** The buffer is little-endian. */
    static long bits(ByteBuffer in, long first, int width) {
        int at = Math.toIntExact(first >>> 3);
        int shift = (int) (first & 7);
        long mask = width == Long.SIZE ? -1 : (1L << width) - 1;
        if (width + shift <= Long.SIZE && at <= in.limit() - Long.BYTES) {
            return (in.getLong(at) >>> shift) & mask;
        }
        long value = 0;
        for (int have = -shift; have < width && width > 0; have += Byte.SIZE) {
            long next = in.get(at++) & 0xffL;
            value |= have < 0 ? next >>> -have : next << have;
        }
        return value & mask;
    }

    /** Takes the next bytes as a buffer of their own. */
    static ByteBuffer take(ByteBuffer in, int length) {
        ByteBuffer part = in.slice(in.position(), length).order(ByteOrder.LITTLE_ENDIAN);
        in.position(in.position() + length);
        return part;
    }
}
