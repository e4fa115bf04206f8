package dev.varve.packing;

import dev.varve.codec.Codec;
import dev.varve.memory.Buffer;
import java.nio.ByteBuffer;

/**
 * Writes a packed block: numbers, and streams of bytes that are compressed one by one, since each has statistics of its
 * own. A stream is its stored size (int32) and then its bytes, which are plain if that is also its length.
 */
final class StreamWriter {
    private final Codec codec;
    private final Scratch scratch = Scratch.ofThread();
    private final Buffer out;
    private int size;

    StreamWriter(Codec codec, Buffer out) {
        this.codec = codec;
        this.out = out;
    }

    Codec codec() {
        return codec;
    }

    void int8(int value) {
        out.reserve(size + 1L).put(size++, (byte) value);
    }

    void int32(int value) {
        out.reserve((long) size + Integer.BYTES).putInt(size, value);
        size += Integer.BYTES;
    }

    void int64(long value) {
        out.reserve((long) size + Long.BYTES).putLong(size, value);
        size += Long.BYTES;
    }

    /** Writes the start of the scratch array {@code plain}. */
    void stream(int length) {
        int compressed = length == 0 ? 0 : codec.compress(scratch.plain, length, scratch.stored);
        int kept = Math.min(compressed, length);
        int32(kept);
        out.reserve((long) size + kept).put(size, kept < length ? scratch.stored : scratch.plain, 0, kept);
        size += kept;
    }

    /** Writes the start of a buffer, as streams. */
    void bytes(ByteBuffer bytes, int length) {
        for (int from = 0; from < length; from += Scratch.MOST_BYTES) {
            int piece = Math.min(Scratch.MOST_BYTES, length - from);
            bytes.get(from, scratch.plain, 0, piece);
            stream(piece);
        }
    }

    ByteBuffer written() {
        return Buffer.slice(out.bytes(), 0, size);
    }
}
