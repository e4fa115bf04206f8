package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

final class ListBuilder extends VecBuilder {
    private final Offsets offsets;
    private final VecBuilder elements;

    ListBuilder(ColumnType type, Arena arena) {
        super(type, arena);
        offsets = new Offsets(arena);
        elements = VecBuilder.of(Vec.elementType(type), arena);
    }

    @Override
    public void reserve(int more) {
        offsets.reserve((long) rows + more);
    }

    @Override
    public VecBuilder elements() {
        return elements;
    }

    @Override
    public void endList() {
        offsets.end(rows++, elements.rows());
    }

    @Override
    void appendBlank() {
        endList();
    }

    @Override
    void appendValues(Vec source, int from, int to) {
        offsets.copy(rows, elements.rows(), source, from, to);
        elements.append(source.elements(), source.offset(from), source.offset(to));
        rows += to - from;
    }

    @Override
    Vec build(@Nullable ByteBuffer validBits) {
        return Vec.list(type, rows, validBits, offsets.bytes(), elements.build());
    }

    @Override
    public void clear() {
        super.clear();
        elements.clear();
    }
}
