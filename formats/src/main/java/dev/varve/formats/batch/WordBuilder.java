package dev.varve.formats.batch;

import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.WordParser;
import dev.varve.type.ColumnType;
import java.time.ZoneId;

/** Numbers and times. */
final class WordBuilder extends ColumnBuilder {
    private final WordParser parser;
    private final int width;
    private final Bytes values = new Bytes();

    WordBuilder(ColumnType type, ZoneId zone) {
        super(type);
        this.parser = WordParser.of(type, zone);
        this.width = type.width();
    }

    @Override
    void addValue(byte[] text, int from, int to) {
        values.addWord(parser.parse(text, from, to), width);
    }

    @Override
    void addFiller() {
        values.addWord(0, width);
    }

    @Override
    void clearValues() {
        values.clear();
    }

    @Override
    void copyValuesTo(BatchBuffers batch) {
        batch.add(values);
    }
}
