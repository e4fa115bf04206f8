package dev.varve.formats.parquet.encoding;

import dev.varve.formats.text.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Parquet's two ways of writing an integer: in seven bits a byte, and in a fixed number of bits. */
public final class Packed {
    private Packed() {}

    public static long varint(ByteBuffer in) {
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

    public static long zigzag(ByteBuffer in) {
        long value = varint(in);
        return (value >>> 1) ^ -(value & 1);
    }

    /** The buffer is little-endian. */
    public static long bits(ByteBuffer in, long first, int width) {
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
    public static ByteBuffer take(ByteBuffer in, int length) {
        ByteBuffer part = in.slice(in.position(), length).order(ByteOrder.LITTLE_ENDIAN);
        in.position(in.position() + length);
        return part;
    }

    static void addVarint(long value, Bytes out) {
        long left = value;
        for (; (left & ~0x7fL) != 0; left >>>= 7) {
            out.add((int) left | 0x80);
        }
        out.add((int) left);
    }

    static void addZigzag(long value, Bytes out) {
        addVarint((value << 1) ^ (value >> 63), out);
    }

    /** Adds a multiple of eight values, none of which is wider than {@code width}. */
    static void addBits(long[] values, int from, int count, int width, Bytes out) {
        long pending = 0;
        int used = 0;
        for (int i = from; i < from + count; i++) {
            pending |= values[i] << used;
            used += width;
            if (used >= Long.SIZE) {
                out.addWord(pending, Long.BYTES);
                used -= Long.SIZE;
                pending = used == 0 ? 0 : values[i] >>> (width - used);
            }
        }
        out.addWord(pending, used / Byte.SIZE);
    }

    /** As {@link #bits} of consecutive values, from a heap buffer. */
    static void unpack(ByteBuffer in, long first, int width, long[] out, int at, int count) {
        int i = 0;
        if (width > 0 && width <= Long.SIZE - Byte.SIZE) {
            int whole =
                    (int) Math.max(0, Math.min(count, ((in.limit() - (long) Long.BYTES) * Byte.SIZE - first) / width));
            byte[] bytes = in.array();
            long mask = (1L << width) - 1;
            for (long bit = first + (long) in.arrayOffset() * Byte.SIZE; i < whole; i++, bit += width) {
                out[at + i] = (Bytes.word(bytes, (int) (bit >>> 3)) >>> (bit & 7)) & mask;
            }
        }
        for (; i < count; i++) {
            out[at + i] = bits(in, first + (long) i * width, width);
        }
    }
}
