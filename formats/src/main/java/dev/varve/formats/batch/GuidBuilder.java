package dev.varve.formats.batch;

import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.Hex;
import dev.varve.type.ColumnType;

/** Guids, 16 bytes each. */
final class GuidBuilder extends ColumnBuilder {
    private static final byte[] ZERO = new byte[ColumnType.GUID.width()];

    private final Bytes values = new Bytes();

    GuidBuilder() {
        super(ColumnType.GUID);
    }

    @Override
    void addValue(byte[] text, int from, int to) {
        Hex.parseGuid(text, from, to, values);
    }

    @Override
    void addBytes(byte[] bytes, int from, int to) {
        values.add(bytes, from, to);
    }

    @Override
    void addFiller() {
        values.add(ZERO, 0, ZERO.length);
    }

    @Override
    void truncateValues(int count) {
        values.truncate(count * ZERO.length);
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
