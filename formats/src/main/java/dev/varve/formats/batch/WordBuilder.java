package dev.varve.formats.batch;

import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.Notation;
import dev.varve.formats.text.WordParser;
import dev.varve.type.ColumnType;

/** Numbers and times. */
final class WordBuilder extends ColumnBuilder {
    private final WordParser parser;
    private final int width;
    private final Bytes values = new Bytes();

    WordBuilder(ColumnType type, Notation notation) {
        super(type);
        this.parser = WordParser.of(type, notation);
        this.width = type.width();
    }

    @Override
    void addValue(byte[] text, int from, int to) {
        values.addWord(parser.parse(text, from, to), width);
    }

    @Override
    void addBits(long bits) {
        values.addWord(bits, width);
    }

    @Override
    void addBits(long[] bits, int count) {
        values.addWords(bits, count, width);
    }

    @Override
    void addFiller() {
        values.addWord(0, width);
    }

    @Override
    void truncateValues(int count) {
        values.truncate(count * width);
    }

    @Override
    public long bytes() {
        return values.size();
    }

    @Override
    void copyValuesTo(BatchBuffers batch) {
        batch.add(values);
    }
}
