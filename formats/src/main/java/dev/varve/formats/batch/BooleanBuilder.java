package dev.varve.formats.batch;

import dev.varve.formats.text.WordParser;
import dev.varve.type.ColumnType;
import java.time.ZoneOffset;
import java.util.BitSet;

/** Booleans, one bit each. */
final class BooleanBuilder extends ColumnBuilder {
    private final WordParser parser = WordParser.of(ColumnType.BOOLEAN, ZoneOffset.UTC);
    private final BitSet values = new BitSet();

    BooleanBuilder() {
        super(ColumnType.BOOLEAN);
    }

    @Override
    void addValue(byte[] text, int from, int to) {
        values.set(rows(), parser.parse(text, from, to) != 0);
    }

    @Override
    void addFiller() {
        values.clear(rows());
    }

    @Override
    void clearValues() {
        values.clear();
    }

    @Override
    void copyValuesTo(BatchBuffers batch) {
        batch.addBits(values, rows());
    }
}
