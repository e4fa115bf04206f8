package dev.varve.formats.parquet;

import dev.varve.formats.parquet.encoding.DeltaReader;
import dev.varve.formats.text.Bytes;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.vector.Bits;
import dev.varve.vector.Coder;
import dev.varve.vector.RawValues;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values of a page, without its nulls. Numbers, times and codes are handled as raw bits in arrays of longs. */
final class PageValues {
    private PageValues() {}

    /** Puts the words or codes that are not null at the start of an array, and returns their number. */
    static int present(Vec leaf, long[] raw) {
        RawValues.load(leaf, 0, leaf.rows(), raw, 0);
        if (leaf.validity() == null) {
            return leaf.rows();
        }
        int count = 0;
        for (int row = 0; row < leaf.rows(); row++) {
            raw[count] = raw[row];
            count += leaf.isNull(row) ? 0 : 1;
        }
        return count;
    }

    static void plain(long[] raw, int count, ColumnType type, Bytes out) {
        if (type == ColumnType.BOOLEAN) {
            byte[] bits = bits(raw, count);
            out.add(bits, 0, bits.length);
        } else {
            int width = ParquetTypes.plainWidth(type);
            RawValues.store(raw, count, extend(out, count * width), width, 0);
        }
    }

    private static byte[] bits(long[] raw, int count) {
        byte[] bits = new byte[Bits.bytesFor(count)];
        for (int i = 0; i < count; i++) {
            bits[i >>> 3] |= (byte) (raw[i] << (i & 7));
        }
        return bits;
    }

    private static ByteBuffer extend(Bytes out, int length) {
        int start = out.extend(length);
        return ByteBuffer.wrap(out.array(), start, length).slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    static long[] readPlain(ByteBuffer in, int count, ColumnType type) {
        long[] raw = new long[count];
        ByteBuffer values = in.slice().order(ByteOrder.LITTLE_ENDIAN);
        if (type.width() == Long.BYTES) {
            values.asLongBuffer().get(raw);
        } else {
            Arrays.setAll(
                    raw,
                    i -> type == ColumnType.BOOLEAN ? (values.get(i >>> 3) >>> (i & 7)) & 1 : values.getInt(i << 2));
        }
        return raw;
    }

    /** Some rows of text, binary or guids. */
    static void plainBytes(Vec leaf, IntStream rows, Bytes into) {
        int[] present = rows.filter(row -> !leaf.isNull(row)).toArray();
        int prefix = leaf.type() == ColumnType.GUID ? 0 : Integer.BYTES;
        long size = Arrays.stream(present)
                .mapToLong(row -> (long) prefix + leaf.length(row))
                .sum();
        ByteBuffer out = extend(into, Math.toIntExact(size));
        for (int row : present) {
            if (prefix > 0) {
                out.putInt(leaf.length(row));
            }
            leaf.bytes().get(leaf.start(row), out.array(), out.arrayOffset() + out.position(), leaf.length(row));
            out.position(out.position() + leaf.length(row));
        }
    }

    static Vec readPlainBytes(ByteBuffer in, int count, ColumnType type, Arena arena) {
        try (Arena scratch = new Arena()) {
            ByteBuffer bytes = scratch.allocate(in.remaining()).put(0, in, in.position(), in.remaining());
            VecBuilder values = VecBuilder.plain(type, arena);
            values.reserve(count);
            int prefix = type == ColumnType.GUID ? 0 : Integer.BYTES;
            for (int i = 0, at = 0; i < count; i++) {
                int length = prefix == 0 ? type.width() : bytes.getInt(at);
                values.appendBytes(bytes, at + prefix, length);
                at += prefix + length;
            }
            return values.build();
        }
    }

    /** Only the low bits of a 32-bit value count. */
    static long[] readDeltas(ByteBuffer in, int count) {
        long[] raw = new long[count];
        new DeltaReader(in).next(raw, count);
        return raw;
    }

    /** Raw values as a vector without nulls. A coded type needs its dictionary. */
    static Vec toVec(long[] raw, ColumnType type, @Nullable Vec dictionary, Arena arena) {
        if (type == ColumnType.BOOLEAN) {
            byte[] bits = bits(raw, raw.length);
            return Vec.fixed(type, raw.length, null, arena.allocate(bits.length).put(0, bits));
        }
        int width = dictionary == null ? type.width() : Coder.widthFor(dictionary.rows());
        ByteBuffer slots = arena.allocate((long) raw.length * width);
        RawValues.store(raw, raw.length, slots, width, 0);
        return dictionary == null
                ? Vec.fixed(type, raw.length, null, slots)
                : Vec.coded(type, raw.length, null, slots, width, dictionary);
    }
}
