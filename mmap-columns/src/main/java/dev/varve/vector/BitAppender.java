package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.memory.Native;
import java.nio.ByteBuffer;

/** A growing run of bits. Appending never changes an earlier bit, so another thread may be reading those. */
final class BitAppender {
    private final Buffer buffer;
    private int length;

    BitAppender(Arena arena) {
        buffer = new Buffer(arena);
    }

    int length() {
        return length;
    }

    ByteBuffer bytes() {
        return buffer.bytes();
    }

    void clear() {
        length = 0;
    }

    void add(boolean bit) {
        int index = length >>> 3;
        int shift = length++ & 7;
        ByteBuffer bytes = buffer.reserve(index + 1L);
        int earlier = shift == 0 ? 0 : bytes.get(index);
        bytes.put(index, (byte) (earlier | ((bit ? 1 : 0) << shift)));
    }

    /** Adds set bits until there are {@code total}. */
    void fillTo(int total) {
        while (length < total && (length & 7) != 0) {
            add(true);
        }
        if (total - length >= Byte.SIZE) {
            Native.fill(buffer.reserve(total >>> 3), length >>> 3, total >>> 3, (byte) -1);
            length = total & ~7;
        }
        while (length < total) {
            add(true);
        }
    }
}
