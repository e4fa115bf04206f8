package dev.varve.packing;

import dev.varve.codec.Codec;
import dev.varve.memory.Arena;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads what a {@link StreamWriter} wrote, from bytes that have passed their checksum. */
final class StreamReader {
    private final Codec codec;
    private final ByteBuffer in;
    private final Scratch scratch = Scratch.ofThread();

    StreamReader(Codec codec, ByteBuffer block) {
        this.codec = codec;
        this.in = block.slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    int int8() {
        return in.get();
    }

    int int32() {
        return in.getInt();
    }

    long int64() {
        return in.getLong();
    }

    /** The next stream, in the scratch array {@code plain}. */
    byte[] stream(int length) {
        int size = int32();
        in.get(size == length ? scratch.plain : scratch.stored, 0, size);
        if (size != length) {
            codec.expand(scratch.stored, 0, size, scratch.plain, length);
        }
        return scratch.plain;
    }

    ByteBuffer bytes(int length, Arena arena) {
        ByteBuffer bytes = arena.allocate(length);
        for (int from = 0; from < length; from += Scratch.MOST_BYTES) {
            int piece = Math.min(Scratch.MOST_BYTES, length - from);
            bytes.put(from, stream(piece), 0, piece);
        }
        return bytes;
    }
}
