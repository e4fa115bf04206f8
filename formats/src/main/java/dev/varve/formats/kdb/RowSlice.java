package dev.varve.formats.kdb;

import dev.varve.formats.text.Bytes;
import java.util.Arrays;
import java.util.Optional;

/** Copies some of the rows of a serialised table, or of a dictionary or a list of columns. */
final class RowSlice {
    private RowSlice() {}

    /** The cursor is at the data, in an object that has been walked. Empty if the data is of another shape. */
    static Optional<byte[]> of(byte[] object, Cursor in, int from, int to) {
        int type = in.int8();
        if (type == QType.TABLE) {
            type = in.seek(in.position() + 1).int8();
        }
        if (type == QType.DICTIONARY) {
            Serial.skip(in);
            type = in.int8();
        }
        if (type != QType.LIST) {
            return Optional.empty();
        }
        int columns = in.seek(in.position() + 1).int32();
        Bytes out = new Bytes();
        out.add(object, 0, (int) in.position());
        for (int column = 0; column < columns; column++) {
            int kind = in.int8();
            int rows = in.seek(in.position() + 1).int32();
            int start = pass(in, kind, from);
            int end = pass(in, kind, to - from);
            pass(in, kind, rows - to);
            QWriter.start(kind, to - from, out);
            out.add(object, start, end);
        }
        return Optional.of(Arrays.copyOf(out.array(), out.size()));
    }

    /** Returns where the cursor then is. */
    private static int pass(Cursor in, int kind, int items) {
        for (int item = 0; item < items; item++) {
            if (kind == QType.LIST) {
                Serial.skip(in);
            } else if (kind == QType.SYMBOL.number) {
                byte[] unused = in.symbol();
            } else {
                in.seek(in.position() + QType.of(kind, in).width);
            }
        }
        return (int) in.position();
    }
}
