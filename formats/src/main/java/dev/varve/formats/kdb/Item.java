package dev.varve.formats.kdb;

import java.io.ByteArrayOutputStream;

/** One value of a list or mixed column, being serialised. */
final class Item {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final Cursor source;

    Item(Cursor source) {
        this.source = source;
    }

    Item int8(int value) {
        out.write(value);
        source.requireValueSize(out.size());
        return this;
    }

    Item int32(int value) {
        return int8(value).int8(value >> 8).int8(value >> 16).int8(value >> 24);
    }

    /** The start of a vector or list with no attribute. */
    Item vector(int type, long count) {
        source.requireValueSize(count);
        return int8(type).int8(0).int32((int) count);
    }

    Item bytes(byte[] bytes) {
        source.requireValueSize((long) out.size() + bytes.length);
        out.writeBytes(bytes);
        return this;
    }

    Item symbol(byte[] name) {
        return bytes(name).int8(0);
    }

    byte[] bytes() {
        return out.toByteArray();
    }
}
