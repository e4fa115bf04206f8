package dev.varve.formats.parquet.foreign;

import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.parquet.encoding.Damage;
import dev.varve.formats.parquet.encoding.DeltaReader;
import dev.varve.formats.parquet.encoding.Packed;
import dev.varve.formats.parquet.encoding.RunReader;
import dev.varve.formats.text.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Function;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/** Makes the decoders of one column chunk's pages. */
final class Decoders {
    interface Decoder {
        void next(Value into);

        /** The next values, none of them null. */
        default void addTo(ColumnBuilder column, int count, LeafForm form) {
            Value value = new Value();
            for (int i = 0; i < count; i++) {
                next(value);
                form.adder().accept(value, column);
            }
        }
    }

    /** Puts the next values' bits, or their places in a dictionary, at the start of an array. */
    private interface Many {
        void next(long[] into, int count);
    }

    private static final byte[] NO_BYTES = {};

    private static final int UNCHECKED_BYTES = 1 << 20;

    private final Type type;

    /** Of a value in bytes; 0 for booleans and byte arrays. */
    private final int width;

    private final boolean isNumber;
    private final long[] some = new long[256];
    private int longestEntry = Long.BYTES;
    private @Nullable Function<RunReader, Decoder> dictionary;

    Decoders(SchemaElement leaf) {
        type = leaf.getType();
        width = switch (type) {
            case INT32, FLOAT -> Integer.BYTES;
            case INT64, DOUBLE -> Long.BYTES;
            case INT96 -> 12;
            case FIXED_LEN_BYTE_ARRAY -> leaf.getType_length();
            case BOOLEAN, BYTE_ARRAY -> 0;
        };
        isNumber = type != Type.BYTE_ARRAY && type != Type.FIXED_LEN_BYTE_ARRAY && type != Type.INT96;
    }

    void setDictionary(ByteBuffer page, int count) {
        Damage.unless(count >= 0 && count <= Math.max(2, page.remaining()), "a dictionary has more entries than bytes");
        Decoder plain = plain(page);
        Value value = new Value();
        long[] entries = new long[count];
        for (int entry = 0; entry < count; entry++) {
            plain.next(value);
            longestEntry = Math.max(longestEntry, value.to - value.from);
            entries[entry] = isNumber ? value.bits : ((long) value.from << Integer.SIZE) | value.to;
        }
        byte[] bytes = value.bytes;
        dictionary = indexes -> inBulk(bytes, (into, wanted) -> {
            indexes.next(into, wanted);
            for (int i = 0; i < wanted; i++) {
                into[i] = entries[(int) into[i]];
            }
        });
    }

    /** A value that is no number is a range of {@code bytes}, with its start in the high half. */
    private Decoder inBulk(byte[] bytes, Many values) {
        return new Decoder() {
            @Override
            public void next(Value into) {
                values.next(some, 1);
                into.bits = some[0];
                if (!isNumber) {
                    into.bytes = bytes;
                    into.from = (int) (into.bits >>> Integer.SIZE);
                    into.to = (int) into.bits;
                }
            }

            @Override
            public void addTo(ColumnBuilder column, int count, LeafForm form) {
                if (!form.isVerbatim()) {
                    Decoder.super.addTo(column, count, form);
                    return;
                }
                for (int left = count; left > 0; left -= some.length) {
                    int now = Math.min(left, some.length);
                    values.next(some, now);
                    if (isNumber) {
                        column.addStored(some, now);
                    } else {
                        column.addStored(bytes, some, now);
                    }
                }
            }
        };
    }

    /** How many values may be added before their size is looked at. A few bytes can stand for a long one many times. */
    int mostAtOnce(Encoding encoding) {
        return encoding == Encoding.DELTA_BYTE_ARRAY ? 0 : UNCHECKED_BYTES / longestEntry;
    }

    Decoder of(Encoding encoding, ByteBuffer page) {
        boolean isInteger = type == Type.INT32 || type == Type.INT64;
        Decoder decoder = switch (encoding) {
            case PLAIN -> plain(page);
            case PLAIN_DICTIONARY, RLE_DICTIONARY ->
                dictionary == null ? null : dictionary.apply(new RunReader(page, page.get()));
            case RLE -> type == Type.BOOLEAN ? booleans(new RunReader(Packed.take(page, page.getInt()), 1)) : null;
            case DELTA_BINARY_PACKED -> isInteger ? deltas(new DeltaReader(page)) : null;
            case DELTA_LENGTH_BYTE_ARRAY -> isNumber ? null : withLengths(page);
            case DELTA_BYTE_ARRAY -> isNumber ? null : withPrefixes(page);
            case BYTE_STREAM_SPLIT -> width > 0 ? streams(page) : null;
            default -> null;
        };
        if (decoder == null) {
            throw new Damage("a page of " + type + " is encoded as " + encoding);
        }
        return decoder;
    }

    private Decoder plain(ByteBuffer page) {
        return switch (type) {
            case BOOLEAN ->
                new Decoder() {
                    private long bit = (long) page.position() * Byte.SIZE;

                    @Override
                    public void next(Value into) {
                        into.bits = Packed.bits(page, bit++, 1);
                    }
                };
            case INT32, FLOAT -> into -> into.bits = page.getInt();
            case INT64, DOUBLE ->
                inBulk(NO_BYTES, (into, count) -> {
                    for (int i = 0; i < count; i++) {
                        into[i] = page.getLong();
                    }
                });
            case BYTE_ARRAY -> into -> into.take(page, page.getInt());
            case INT96, FIXED_LEN_BYTE_ARRAY -> into -> into.take(page, width);
        };
    }

    private static Decoder booleans(RunReader runs) {
        return into -> into.bits = runs.next();
    }

    private Decoder deltas(DeltaReader deltas) {
        return type == Type.INT32 ? into -> into.bits = (int) deltas.next() : inBulk(NO_BYTES, deltas::next);
    }

    private static Decoder withLengths(ByteBuffer page) {
        ByteBuffer bytes = DeltaReader.after(page);
        DeltaReader lengths = new DeltaReader(page);
        return into -> into.take(bytes, (int) lengths.next());
    }

    /** Each value starts with so many bytes of the one before. */
    private Decoder withPrefixes(ByteBuffer page) {
        Decoder suffixes = withLengths(DeltaReader.after(page));
        DeltaReader prefixes = new DeltaReader(page);
        Bytes last = new Bytes();
        return into -> {
            int shared = (int) prefixes.next();
            Damage.unless(shared >= 0 && shared <= last.size(), "a value shares more than the one before it has");
            suffixes.next(into);
            last.truncate(shared);
            last.add(into.bytes, into.from, into.to);
            Damage.unless(width == 0 || last.size() == width, "a value is not of its column's length");
            into.take(ByteBuffer.wrap(last.array()), last.size());
        };
    }

    /** All the first bytes come first, then all the second, and so on. */
    private Decoder streams(ByteBuffer page) {
        int count = page.remaining() / width;
        Damage.unless(count > 0 && page.remaining() % width == 0, "a page ends within a value");
        byte[] joined = new byte[page.remaining()];
        for (int part = 0; part < width; part++) {
            for (int value = 0; value < count; value++) {
                joined[value * width + part] = page.get();
            }
        }
        return plain(ByteBuffer.wrap(joined).order(ByteOrder.LITTLE_ENDIAN));
    }
}
