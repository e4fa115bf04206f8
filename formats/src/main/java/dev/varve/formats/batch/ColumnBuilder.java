package dev.varve.formats.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.text.Keywords;
import dev.varve.formats.text.Notation;
import dev.varve.type.ColumnType;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.types.pojo.Field;

/**
 * Collects one column's values in Arrow's layout. It works on the heap and reuses its memory, so a thread that parses
 * owns nothing that must be released. Not thread-safe.
 */
public abstract sealed class ColumnBuilder
        permits BooleanBuilder, WordBuilder, GuidBuilder, VariableBuilder, ListBuilder {
    private final ColumnType type;
    private final boolean isText;
    private final BitSet nulls = new BitSet();
    private byte[][] nullWords = {};
    private int rows;

    ColumnBuilder(ColumnType type) {
        this.type = type;
        this.isText = type.isText();
    }

    public static ColumnBuilder of(ColumnType type, Notation notation) {
        ColumnBuilder builder = switch (type.layout()) {
            case BITS -> new BooleanBuilder();
            case FIXED -> type == ColumnType.GUID ? new GuidBuilder() : new WordBuilder(type, notation);
            case CODED, VARIABLE -> new VariableBuilder(type);
            case LIST -> new ListBuilder(type, notation);
        };
        builder.nullWords =
                notation.nulls().stream().map(word -> word.getBytes(UTF_8)).toArray(byte[][]::new);
        return builder;
    }

    public final ColumnType type() {
        return type;
    }

    /**
     * Adds the value of this text. An empty symbol or char is null, and so is any spelling of null in a column that
     * does not hold text.
     *
     * @throws dev.varve.formats.text.BadText if it is not a value of the column's type, after which the
     *     column must be {@linkplain #truncate truncated}
     */
    public final void add(byte[] text, int from, int to) {
        if ((isText ? from == to && type != ColumnType.STRING : Keywords.isNull(text, from, to))
                || isNullWord(text, from, to)) {
            addNull();
        } else {
            addValue(text, from, to);
            rows++;
        }
    }

    public final void addNull() {
        addFiller();
        nulls.set(rows++);
    }

    /** Adds a boolean, a number or a time by its bits. */
    public final void addStored(long bits) {
        addBits(bits);
        rows++;
    }

    /** Adds text, binary or a guid by its bytes, unchecked. */
    public final void addStored(byte[] bytes, int from, int to) {
        addBytes(bytes, from, to);
        rows++;
    }

    /** As {@link #addStored(long)} of the first values of an array. */
    public final void addStored(long[] bits, int count) {
        addBits(bits, count);
        rows += count;
    }

    /** Adds some ranges of an array, each with its start in the high half of a long and its end in the low. */
    public final void addStored(byte[] bytes, long[] ranges, int count) {
        for (int i = 0; i < count; i++) {
            addBytes(bytes, (int) (ranges[i] >>> Integer.SIZE), (int) ranges[i]);
        }
        rows += count;
    }

    /** For lists: takes the elements of the row that {@link #endList} will complete. */
    public ColumnBuilder elements() {
        throw unsupported();
    }

    public final void endList() {
        addFiller();
        rows++;
    }

    public final int rows() {
        return rows;
    }

    /** Keeps only the first rows, and drops what a refused value left behind. */
    public final void truncate(int count) {
        nulls.clear(count, Math.max(count, rows));
        rows = count;
        truncateValues(count);
    }

    /** About how many bytes the values take. */
    public abstract long bytes();

    /** A copy of the rows in Arrow's memory, for the caller to close. The field must have the layout of the type. */
    public final FieldVector build(Field field, BufferAllocator allocator) {
        try (BatchBuffers buffers = new BatchBuffers(allocator)) {
            copyTo(buffers);
            return buffers.toVector(field, rows);
        }
    }

    final void copyTo(BatchBuffers batch) {
        BitSet valid = (BitSet) nulls.clone();
        valid.flip(0, rows);
        batch.startColumn(rows, nulls.cardinality());
        batch.addBits(valid, rows);
        copyValuesTo(batch);
    }

    abstract void addValue(byte[] text, int from, int to);

    /** Adds what lies under a null. */
    abstract void addFiller();

    void addBits(long bits) {
        throw unsupported();
    }

    void addBits(long[] bits, int count) {
        for (int i = 0; i < count; i++) {
            addBits(bits[i]);
        }
    }

    void addBytes(byte[] bytes, int from, int to) {
        throw unsupported();
    }

    abstract void truncateValues(int count);

    /** Adds the buffers that follow the validity bitmap, and then any child column. */
    abstract void copyValuesTo(BatchBuffers batch);

    private boolean isNullWord(byte[] text, int from, int to) {
        for (byte[] word : nullWords) {
            if (Arrays.equals(word, 0, word.length, text, from, to)) {
                return true;
            }
        }
        return false;
    }

    private UnsupportedOperationException unsupported() {
        return new UnsupportedOperationException("not a value of type " + type.qName());
    }
}
