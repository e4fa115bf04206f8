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
        if (source.isCoded() && source.validity() == null && to - from >= Chunk.ROWS / 16) {
            for (int first = from; first < to; first += Chunk.ROWS) {
                int count = Math.min(Chunk.ROWS, to - first);
                spell(source.dictionary(), Chunk.ofThread().integers(source, first, count), count);
            }
            return;
        }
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

    /** Short entries, which most are, are moved as one word. Spoils the codes. */
    private void spell(Vec dictionary, int[] codes, int count) {
        ByteBuffer bounds = dictionary.offsets();
        ByteBuffer text = dictionary.values();
        ByteBuffer out = content.reserve(used + (count + 1L) * Long.BYTES);
        int end = used;
        for (int i = 0; i < count; i++) {
            long both = bounds.getLong(codes[i] << 2);
            int start = (int) both;
            int length = (int) (both >>> Integer.SIZE) - start;
            if (length <= Long.BYTES) {
                out.putLong(end, Bytes.prefix(text, start, length));
            } else {
                out = content.reserve((long) (count - i) * Long.BYTES + end + length)
                        .put(end, text, start, length);
            }
            end += length;
            codes[i] = end;
        }
        offsets.reserve((long) rows + count).asIntBuffer().put(rows + 1, codes, 0, count);
        rows += count;
        used = end;
    }
}
