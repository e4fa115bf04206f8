package dev.varve.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import dev.varve.memory.Buffer;
import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads what an {@link Encoder} wrote. Bytes that end too soon are damage to the file they came from. */
public final class Decoder {
    private final Object file;
    private final ByteBuffer bytes;

    public Decoder(Object file, ByteBuffer bytes) {
        this.file = file;
        this.bytes = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    public int int8() {
        return need(Byte.BYTES).get();
    }

    public boolean flag() {
        return int8() != 0;
    }

    public int int32() {
        return need(Integer.BYTES).getInt();
    }

    public long int64() {
        return need(Long.BYTES).getLong();
    }

    public UUID uuid() {
        return new UUID(int64(), int64());
    }

    public String text() {
        ByteBuffer view = view(int32());
        byte[] text = new byte[view.remaining()];
        view.get(text);
        return new String(text, UTF_8);
    }

    public ColumnType type() {
        String name = text();
        return ColumnType.named(name).orElseThrow(() -> Fault.corrupt(file, "it names the unknown type " + name));
    }

    public <T> List<T> list(Supplier<T> item) {
        int count = int32();
        need(count);
        return Stream.generate(item).limit(count).toList();
    }

    /** The next bytes, not copied. */
    public ByteBuffer view(int length) {
        ByteBuffer view = Buffer.slice(need(length), bytes.position(), length);
        bytes.position(bytes.position() + length);
        return view;
    }

    private ByteBuffer need(int length) {
        if (length < 0 || bytes.remaining() < length) {
            throw Fault.corrupt(file, "a record ends too soon");
        }
        return bytes;
    }
}
