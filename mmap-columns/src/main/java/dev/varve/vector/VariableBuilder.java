package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

final class VariableBuilder extends VecBuilder {
    private final Offsets offsets;
    private final Buffer content;
    private int used;

    VariableBuilder(ColumnType type, Arena arena) {
        super(type, arena);
        offsets = new Offsets(arena);
        content = new Buffer(arena);
    }

    @Override
    public void reserve(int more) {
        offsets.reserve((long) rows + more);
    }

    @Override
    public void appendBytes(ByteBuffer bytes, int from, int length) {
        ByteBuffer out = content.reserve((long) used + length + Long.BYTES);
        if (length <= Long.BYTES) {
            out.putLong(used, Bytes.prefix(bytes, from, length));
        } else {
            out.put(used, bytes, from, length);
        }
        used += length;
        offsets.end(rows++, used);
    }

    @Override
    void appendBlank() {
        offsets.end(rows++, used);
    }

    @Override
    void appendValues(Vec source, int from, int to) {
        if (source.isCoded()) {
            for (int row = from; row < to; row++) {
                if (source.isNull(row)) {
                    appendBlank();
                } else {
                    appendBytes(source.bytes(), source.start(row), source.length(row));
                }
            }
            return;
        }
        int length = source.offset(to) - source.offset(from);
        content.reserve((long) used + length).put(used, source.values(), source.offset(from), length);
        offsets.copy(rows, used, source, from, to);
        used += length;
        rows += to - from;
    }

    @Override
    Vec build(@Nullable ByteBuffer validBits) {
        return Vec.variable(type, rows, validBits, offsets.bytes(), content.bytes());
    }

    @Override
    public void clear() {
        super.clear();
        used = 0;
    }

    int used() {
        return used;
    }

    boolean matches(int row, ByteBuffer bytes, int from, int length) {
        int start = offsets.bytes().getInt(row << 2);
        int end = offsets.bytes().getInt((row + 1) << 2);
        return end - start == length && Bytes.compare(content.bytes(), start, length, bytes, from, length) == 0;
    }
}
