package dev.varve.formats.batch;

import dev.varve.formats.text.Notation;
import dev.varve.formats.text.WordParser;
import dev.varve.type.ColumnType;
import java.util.BitSet;

/** Booleans, one bit each. */
final class BooleanBuilder extends ColumnBuilder {
    private final WordParser parser = WordParser.of(ColumnType.BOOLEAN, Notation.PLAIN);
    private final BitSet values = new BitSet();

    BooleanBuilder() {
        super(ColumnType.BOOLEAN);
    }

    @Override
    void addValue(byte[] text, int from, int to) {
        addBits(parser.parse(text, from, to));
    }

    @Override
    void addBits(long bits) {
        values.set(rows(), bits != 0);
    }

    @Override
    void addFiller() {
        values.clear(rows());
    }

    @Override
    void truncateValues(int count) {
        values.clear(count, Math.max(count, values.length()));
    }

    @Override
    public long bytes() {
        return rows() / Byte.SIZE;
    }

    @Override
    void copyValuesTo(BatchBuffers batch) {
        batch.addBits(values, rows());
    }
}
