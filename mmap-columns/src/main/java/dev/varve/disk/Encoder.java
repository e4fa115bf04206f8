package dev.varve.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.memory.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collection;
import java.util.UUID;
import java.util.function.Consumer;

/** Writes Varve's own metadata: little-endian numbers, and text and lists after an int32 count. */
public final class Encoder {
    private ByteBuffer bytes = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);

    public Encoder int8(int value) {
        room(Byte.BYTES).put((byte) value);
        return this;
    }

    public Encoder flag(boolean value) {
        return int8(value ? 1 : 0);
    }

    public Encoder int32(int value) {
        room(Integer.BYTES).putInt(value);
        return this;
    }

    public Encoder int64(long value) {
        room(Long.BYTES).putLong(value);
        return this;
    }

    public Encoder uuid(UUID value) {
        return int64(value.getMostSignificantBits()).int64(value.getLeastSignificantBits());
    }

    public Encoder text(String value) {
        byte[] utf8 = value.getBytes(UTF_8);
        int32(utf8.length).room(utf8.length).put(utf8);
        return this;
    }

    public <T> Encoder list(Collection<T> items, Consumer<T> item) {
        int32(items.size());
        items.forEach(item);
        return this;
    }

    /** What has been written so far. */
    public ByteBuffer bytes() {
        return Buffer.slice(bytes, 0, bytes.position());
    }

    /** All that some steps write. */
    public static byte[] bytesOf(Consumer<Encoder> steps) {
        Encoder out = new Encoder();
        steps.accept(out);
        return toArray(out.bytes());
    }

    /** A copy of the remaining bytes. */
    public static byte[] toArray(ByteBuffer bytes) {
        byte[] copy = new byte[bytes.remaining()];
        bytes.get(bytes.position(), copy);
        return copy;
    }

    private ByteBuffer room(int length) {
        if (bytes.remaining() < length) {
            int capacity = Math.max(2 * bytes.capacity(), Math.addExact(bytes.position(), length));
            bytes = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(bytes.flip());
        }
        return bytes;
    }
}
