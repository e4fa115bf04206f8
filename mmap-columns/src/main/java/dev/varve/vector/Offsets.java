package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import java.nio.ByteBuffer;

/** The int32 offsets of a variable-length or list column: a zero, and then where each row ends. */
final class Offsets {
    private final Buffer buffer;

    Offsets(Arena arena) {
        buffer = new Buffer(arena);
        buffer.reserve(Integer.BYTES).putInt(0, 0);
    }

    ByteBuffer bytes() {
        return buffer.bytes();
    }

    ByteBuffer reserve(long rows) {
        return buffer.reserve((rows + 1) * Integer.BYTES);
    }

    void end(int row, int offset) {
        reserve(row + 1L).putInt((row + 1) << 2, offset);
    }

    /**
     * Sets the ends of rows from {@code row} on, for rows of {@code source} whose content now starts at {@code base}.
     */
    void copy(int row, int base, Vec source, int from, int to) {
        ByteBuffer out = reserve((long) row + to - from);
        int shift = base - source.offset(from);
        for (int i = 1; i <= to - from; i++) {
            out.putInt((row + i) << 2, source.offset(from + i) + shift);
        }
    }
}
