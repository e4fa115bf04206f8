package dev.varve.formats.parquet.foreign;

import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.parquet.encoding.Damage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The value last decoded: the bits of a boolean or a number, or else a run of bytes that someone else owns. */
final class Value {
    long bits;
    byte[] bytes = {};
    int from;
    int to;

    /** The next bytes of a heap buffer. */
    void take(ByteBuffer in, int length) {
        Damage.unless(length >= 0 && length <= in.remaining(), "a value runs past its page");
        bytes = in.array();
        from = in.arrayOffset() + in.position();
        to = from + length;
        in.position(in.position() + length);
    }

    ByteBuffer littleEndian() {
        return ByteBuffer.wrap(bytes, from, to - from).order(ByteOrder.LITTLE_ENDIAN);
    }

    void addBitsTo(ColumnBuilder column) {
        column.addStored(bits);
    }

    void addBytesTo(ColumnBuilder column) {
        column.addStored(bytes, from, to);
    }
}
