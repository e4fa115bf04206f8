package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

final class BitsBuilder extends VecBuilder {
    private final BitAppender values;

    BitsBuilder(Arena arena) {
        super(ColumnType.BOOLEAN, arena);
        values = new BitAppender(arena);
    }

    @Override
    public void appendWord(long word) {
        values.add(word != 0);
        rows++;
    }

    @Override
    void appendBlank() {
        appendWord(0);
    }

    @Override
    void appendValues(Vec source, int from, int to) {
        for (int row = from; row < to; row++) {
            appendWord(source.integer(row));
        }
    }

    @Override
    Vec build(@Nullable ByteBuffer validBits) {
        return Vec.fixed(type, rows, validBits, values.bytes());
    }

    @Override
    public void clear() {
        super.clear();
        values.clear();
    }
}
