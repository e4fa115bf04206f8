package dev.varve.memory;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Off-heap bytes that grow. Outgrown memory stays in the arena, so a view taken earlier remains readable, by other
 * threads too.
 */
public final class Buffer {
    public static final ByteBuffer EMPTY = ByteBuffer.allocateDirect(0).order(ByteOrder.LITTLE_ENDIAN);

    private final Arena arena;
    private ByteBuffer bytes = EMPTY;

    public Buffer(Arena arena) {
        this.arena = arena;
    }

    /** A little-endian view; {@link ByteBuffer#slice} alone forgets the order. */
    public static ByteBuffer slice(ByteBuffer bytes, int from, int length) {
        return bytes.slice(from, length).order(ByteOrder.LITTLE_ENDIAN);
    }

    public ByteBuffer bytes() {
        return bytes;
    }

    /** The bytes, with room for {@code capacity} in all and their content kept. */
    public ByteBuffer reserve(long capacity) {
        if (capacity > bytes.capacity()) {
            grow(capacity);
        }
        return bytes;
    }

    private void grow(long capacity) {
        long doubled = Math.min(Math.max(64, 2L * bytes.capacity()), Arena.MAX_BYTES);
        bytes = arena.allocate(Math.max(capacity, doubled)).put(0, bytes, 0, bytes.capacity());
    }
}
