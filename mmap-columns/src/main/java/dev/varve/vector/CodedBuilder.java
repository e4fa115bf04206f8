package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

final class CodedBuilder extends VecBuilder {
    private final Buffer codes;
    private final Coder coder;
    private final int width;

    CodedBuilder(ColumnType type, Coder coder, Arena arena) {
        super(type, arena);
        this.codes = new Buffer(arena);
        this.coder = coder;
        this.width = coder.codeWidth();
    }

    @Override
    public void reserve(int more) {
        room(more);
    }

    @Override
    public void appendBytes(ByteBuffer bytes, int from, int length) {
        FixedBuilder.put(room(1), width, rows++, coder.code(bytes, from, length));
    }

    @Override
    void appendBlank() {
        FixedBuilder.put(room(1), width, rows++, 0);
    }

    @Override
    void appendValues(Vec source, int from, int to) {
        ByteBuffer out = room(to - from);
        int shift = rows - from;
        if (source.isCoded()) {
            int[] translation = coder.translation(source.dictionary());
            for (int row = from; row < to; row++) {
                FixedBuilder.put(out, width, shift + row, translate(source, row, translation));
            }
        } else {
            for (int row = from; row < to; row++) {
                FixedBuilder.put(out, width, shift + row, source.isNull(row) ? 0 : lookUp(source, row));
            }
        }
        rows += to - from;
    }

    @Override
    void gatherValues(Vec[] blocks, int[] addresses, int count) {
        ByteBuffer out = room(count);
        int[] translation = coder.translation(blocks[0].dictionary());
        int first = rows;
        for (int i = 0; i < count; i++) {
            int code = translate(blocks[addresses[i] >>> Vec.ROW_BITS], addresses[i] & Vec.ROW_MASK, translation);
            FixedBuilder.put(out, width, first + i, code);
        }
        rows += count;
    }

    @Override
    Vec build(@Nullable ByteBuffer validBits) {
        return Vec.coded(type, rows, validBits, codes.bytes(), width, coder.dictionary());
    }

    private int translate(Vec source, int row, int[] translation) {
        if (source.isNull(row)) {
            return 0;
        }
        int theirs = (int) source.integer(row);
        if (translation[theirs] == Coder.UNKNOWN) {
            translation[theirs] = lookUp(source, row);
        }
        return translation[theirs];
    }

    private int lookUp(Vec source, int row) {
        return coder.code(source.bytes(), source.start(row), source.length(row));
    }

    private ByteBuffer room(int more) {
        return codes.reserve(((long) rows + more) * width);
    }
}
