package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds a {@link Vec} in an arena. One thread appends; what {@link #build} returned stays valid meanwhile. */
public abstract sealed class VecBuilder permits BitsBuilder, FixedBuilder, CodedBuilder, VariableBuilder, ListBuilder {
    final ColumnType type;
    int rows;

    /** Covers the rows up to the last null, and so is empty while there is none. */
    private final BitAppender validity;

    VecBuilder(ColumnType type, Arena arena) {
        this.type = type;
        this.validity = new BitAppender(arena);
    }

    /** A builder of any type. One of a coded type starts a dictionary of its own. */
    public static VecBuilder of(ColumnType type, Arena arena) {
        return switch (type.layout()) {
            case BITS -> new BitsBuilder(arena);
            case FIXED -> new FixedBuilder(type, arena);
            case CODED -> coded(type, new Interner(arena), arena);
            case VARIABLE -> new VariableBuilder(type, arena);
            case LIST -> new ListBuilder(type, arena);
        };
    }

    /** A builder that takes coded values and holds them as plain text. */
    public static VecBuilder plain(ColumnType type, Arena arena) {
        return of(type.layout() == Layout.CODED ? ColumnType.STRING : type, arena);
    }

    public static VecBuilder coded(ColumnType type, Coder coder, Arena arena) {
        return new CodedBuilder(type, coder, arena);
    }

    /** A coded vector's values as plain text. */
    public static Vec spelt(Vec codes, Arena arena) {
        VecBuilder text = plain(codes.type(), arena);
        text.reserve(codes.rows());
        text.append(codes, 0, codes.rows());
        return text.build();
    }

    public final ColumnType type() {
        return type;
    }

    public final int rows() {
        return rows;
    }

    /** Makes room for {@code more} rows at once, which saves growing by steps. */
    public void reserve(int more) {}

    public final void appendNull() {
        markNull(rows);
        appendBlank();
    }

    /** For word types other than the coded ones; see {@link Words}. */
    public void appendWord(long word) {
        throw unsupported();
    }

    /** For real and float. NaN is null. */
    public void appendNumber(double value) {
        throw unsupported();
    }

    /** For text, binary and guid. */
    public void appendBytes(ByteBuffer bytes, int from, int length) {
        throw unsupported();
    }

    /** For coded types: up to a {@link Chunk} of codes that this builder's own coder gave. */
    public void appendCodes(int[] codes, int count) {
        throw unsupported();
    }

    /** For lists: takes the elements of the row that {@link #endList} will complete. */
    public VecBuilder elements() {
        throw unsupported();
    }

    public void endList() {
        throw unsupported();
    }

    public final void append(Vec source, int from, int to) {
        if (source.validity() != null) {
            for (int row = from; row < to; row++) {
                if (source.isNull(row)) {
                    markNull(rows + row - from);
                }
            }
        }
        appendValues(source, from, to);
    }

    /** Appends the rows at some addresses in {@code blocks}, which share any dictionary. See {@link Vec#ROW_BITS}. */
    public final void gather(Vec[] blocks, int[] addresses, int count) {
        if (count == 0) {
            return;
        }
        if (haveNulls(blocks)) {
            for (int i = 0; i < count; i++) {
                if (blocks[addresses[i] >>> Vec.ROW_BITS].isNull(addresses[i] & Vec.ROW_MASK)) {
                    markNull(rows + i);
                }
            }
        }
        gatherValues(blocks, addresses, count);
    }

    /** A view of the rows so far. */
    public final Vec build() {
        if (validity.length() == 0) {
            return build(null);
        }
        validity.fillTo(rows);
        return build(validity.bytes());
    }

    /** Starts again in the same memory, which spoils what was built. A dictionary is kept. */
    public void clear() {
        rows = 0;
        validity.clear();
    }

    abstract Vec build(@Nullable ByteBuffer validBits);

    abstract void appendBlank();

    /** Appends the slots of some rows, null or not. */
    abstract void appendValues(Vec source, int from, int to);

    void gatherValues(Vec[] blocks, int[] addresses, int count) {
        for (int i = 0; i < count; i++) {
            int row = addresses[i] & Vec.ROW_MASK;
            appendValues(blocks[addresses[i] >>> Vec.ROW_BITS], row, row + 1);
        }
    }

    private void markNull(int row) {
        validity.fillTo(row);
        validity.add(false);
    }

    private UnsupportedOperationException unsupported() {
        return new UnsupportedOperationException("not a value of type " + type.qName());
    }

    static boolean haveNulls(Vec[] blocks) {
        for (Vec block : blocks) {
            if (block.validity() != null) {
                return true;
            }
        }
        return false;
    }

    public static Vec[] buildAll(List<VecBuilder> builders) {
        return builders.stream().map(VecBuilder::build).toArray(Vec[]::new);
    }
}
