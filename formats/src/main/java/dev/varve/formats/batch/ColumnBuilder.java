package dev.varve.formats.batch;

import dev.varve.formats.text.Keywords;
import dev.varve.type.ColumnType;
import java.time.ZoneId;
import java.util.BitSet;

/**
 * Collects one column's values in Arrow's layout. It works on the heap and reuses its memory, so a thread that parses
 * owns nothing that must be released. Not thread-safe; after a refused value it must be cleared.
 */
public abstract sealed class ColumnBuilder
        permits BooleanBuilder, WordBuilder, GuidBuilder, VariableBuilder, ListBuilder {
    private final ColumnType type;
    private final boolean isText;
    private final BitSet nulls = new BitSet();
    private int rows;

    ColumnBuilder(ColumnType type) {
        this.type = type;
        this.isText = type.isText();
    }

    static ColumnBuilder of(ColumnType type, ZoneId zone) {
        return switch (type.layout()) {
            case BITS -> new BooleanBuilder();
            case FIXED -> type == ColumnType.GUID ? new GuidBuilder() : new WordBuilder(type, zone);
            case CODED, VARIABLE -> new VariableBuilder(type);
            case LIST -> new ListBuilder(type, zone);
        };
    }

    public final ColumnType type() {
        return type;
    }

    /**
     * Adds the value of this text. An empty symbol or char is null, and so is any spelling of null in a column that
     * does not hold text.
     *
     * @throws dev.varve.formats.text.BadText if it is not a value of the column's type
     */
    public final void add(byte[] text, int from, int to) {
        if (isText ? from == to && type != ColumnType.STRING : Keywords.isNull(text, from, to)) {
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

    final int rows() {
        return rows;
    }

    final void clear() {
        rows = 0;
        nulls.clear();
        clearValues();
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

    abstract void clearValues();

    /** Adds the buffers that follow the validity bitmap, and then any child column. */
    abstract void copyValuesTo(BatchBuffers batch);
}
