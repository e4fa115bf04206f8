package dev.varve.formats.batch;

import dev.varve.formats.text.BadText;
import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.Hex;
import dev.varve.formats.text.Utf8;
import dev.varve.type.ColumnType;

/** Text and runs of bytes. Symbols and chars come out as plain text. */
final class VariableBuilder extends ColumnBuilder {
    private final Bytes offsets = new Bytes();
    private final Bytes values = new Bytes();

    VariableBuilder(ColumnType type) {
        super(type);
        addOffset();
    }

    @Override
    void addValue(byte[] text, int from, int to) {
        if (type().isText()) {
            checkText(text, from, to);
            values.add(text, from, to);
        } else {
            Hex.parseBytes(type(), text, from, to, values);
        }
        addOffset();
    }

    @Override
    void addBytes(byte[] bytes, int from, int to) {
        values.add(bytes, from, to);
        addOffset();
    }

    @Override
    void addFiller() {
        addOffset();
    }

    @Override
    void truncateValues(int count) {
        offsets.truncate((count + 1) * Integer.BYTES);
        values.truncate(offsets.lastInt());
    }

    @Override
    public long bytes() {
        return (long) offsets.size() + values.size();
    }

    @Override
    void copyValuesTo(BatchBuffers batch) {
        batch.add(offsets);
        batch.add(values);
    }

    private void checkText(byte[] text, int from, int to) {
        int codePoints = Utf8.codePoints(text, from, to);
        if (codePoints < 0) {
            throw new BadText(type(), text, from, to, Utf8.MALFORMED);
        }
        if (codePoints > 1 && type() == ColumnType.CHAR) {
            throw new BadText(type(), text, from, to, "it has " + codePoints + " code points, and a char holds one");
        }
    }

    private void addOffset() {
        offsets.addWord(values.size(), Integer.BYTES);
    }
}
