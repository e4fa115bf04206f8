package dev.varve.vector;

import java.nio.ByteBuffer;

/** Moves slots of up to eight bytes between a vector and an array, each as {@link Vec#integer} reads it. */
public final class RawValues {
    private RawValues() {}

    public static void load(Vec vec, int from, int count, long[] out, int at) {
        if (vec.width() == Long.BYTES) {
            vec.values().asLongBuffer().get(from, out, at, count);
            return;
        }
        Chunk chunk = Chunk.ofThread();
        for (int first = 0; first < count; first += Chunk.ROWS) {
            int some = Math.min(Chunk.ROWS, count - first);
            int[] integers = chunk.integers(vec, from + first, some);
            for (int i = 0; i < some; i++) {
                out[at + first + i] = integers[i];
            }
        }
    }

    /** Stores the first {@code count} values in the slots from {@code row} on. */
    public static void store(long[] values, int count, ByteBuffer slots, int width, int row) {
        if (width == Long.BYTES) {
            slots.asLongBuffer().put(row, values, 0, count);
            return;
        }
        Chunk chunk = Chunk.ofThread();
        int[] integers = chunk.ints();
        for (int first = 0; first < count; first += Chunk.ROWS) {
            int some = Math.min(Chunk.ROWS, count - first);
            for (int i = 0; i < some; i++) {
                integers[i] = (int) values[first + i];
            }
            chunk.store(integers, some, slots, width, row + first);
        }
    }
}
