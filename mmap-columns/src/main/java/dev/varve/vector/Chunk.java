package dev.varve.vector;

import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;

/**
 * A thread's scratch arrays, for working on a vector a few rows at a time. Copying values into an array that stays in
 * the first-level cache costs less than it saves: the type and width are settled once for the chunk, and the JIT
 * vectorises loops over arrays where it does not those over buffers.
 *
 * <p>An array is valid until the thread next asks for one of the same type, so only innermost loops use this.
 */
public final class Chunk {
    /** The most rows in one call; a multiple of 64. */
    public static final int ROWS = 1024;

    private static final ThreadLocal<Chunk> OF_THREAD = ThreadLocal.withInitial(Chunk::new);

    private final long[] longs = new long[ROWS];
    private final int[] ints = new int[ROWS];
    private final short[] shorts = new short[ROWS];
    private final byte[] bytes = new byte[ROWS];

    private Chunk() {}

    public static Chunk ofThread() {
        return OF_THREAD.get();
    }

    /** The scratch array itself, for a caller to fill. */
    public long[] longs() {
        return longs;
    }

    public int[] ints() {
        return ints;
    }

    /** As {@link Vec#word} of each row. */
    public long[] words(Vec vec, int from, int count) {
        if (vec.width() == Long.BYTES) {
            vec.values().asLongBuffer().get(from, longs, 0, count);
        } else {
            widen(integers(vec, from, count), count);
        }
        if (vec.type() == ColumnType.REAL) {
            for (int i = 0; i < count; i++) {
                longs[i] = Words.of(Float.intBitsToFloat((int) longs[i]));
            }
        } else if (vec.type() == ColumnType.FLOAT) {
            bitsToWords(count);
        }
        return longs;
    }

    /** As {@link Vec#integer} of each row, for values or codes of up to four bytes. */
    public int[] integers(Vec vec, int from, int count) {
        switch (vec.width()) {
            case 4 -> vec.values().asIntBuffer().get(from, ints, 0, count);
            case 2 -> {
                vec.values().asShortBuffer().get(from, shorts, 0, count);
                widenShorts(count);
            }
            case 1 -> {
                vec.values().get(from, bytes, 0, count);
                widenBytes(count);
            }
            default -> {
                for (int i = 0; i < count; i++) {
                    ints[i] = (int) vec.integer(from + i);
                }
            }
        }
        return ints;
    }

    /** Stores the low bytes of some integers in the slots from {@code row} on. */
    public void store(int[] values, int count, ByteBuffer out, int width, int row) {
        if (width == Integer.BYTES) {
            out.asIntBuffer().put(row, values, 0, count);
        } else if (width == Short.BYTES) {
            out.asShortBuffer().put(row, toShorts(values, count), 0, count);
        } else {
            out.put(row, toBytes(values, count), 0, count);
        }
    }

    private short[] toShorts(int[] values, int count) {
        for (int i = 0; i < count; i++) {
            shorts[i] = (short) values[i];
        }
        return shorts;
    }

    private byte[] toBytes(int[] values, int count) {
        for (int i = 0; i < count; i++) {
            bytes[i] = (byte) values[i];
        }
        return bytes;
    }

    private void bitsToWords(int count) {
        for (int i = 0; i < count; i++) {
            longs[i] = Words.ofBits(longs[i]);
        }
    }

    private void widen(int[] values, int count) {
        for (int i = 0; i < count; i++) {
            longs[i] = values[i];
        }
    }

    private void widenShorts(int count) {
        for (int i = 0; i < count; i++) {
            ints[i] = shorts[i];
        }
    }

    private void widenBytes(int count) {
        for (int i = 0; i < count; i++) {
            ints[i] = bytes[i] & 0xFF;
        }
    }
}
