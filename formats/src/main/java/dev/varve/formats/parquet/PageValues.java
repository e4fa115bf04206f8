package dev.varve.formats.parquet;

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
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesReader;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesWriterForInteger;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesWriterForLong;
import org.jspecify.annotations.Nullable;

/** The values of a page, without its nulls. Numbers, times and codes are handled as raw bits in arrays of longs. */
final class PageValues {
    private PageValues() {}

    /** For word types and codes. */
    static long[] present(Vec leaf) {
        long[] raw = new long[leaf.rows()];
        RawValues.load(leaf, 0, raw.length, raw, 0);
        if (leaf.validity() == null) {
            return raw;
        }
        return IntStream.range(0, raw.length)
                .filter(row -> !leaf.isNull(row))
                .mapToLong(row -> raw[row])
                .toArray();
    }

    static byte[] plain(long[] raw, ColumnType type) {
        if (type == ColumnType.BOOLEAN) {
            byte[] bits = new byte[Bits.bytesFor(raw.length)];
            for (int i = 0; i < raw.length; i++) {
                bits[i >>> 3] |= (byte) (raw[i] << (i & 7));
            }
            return bits;
        }
        int width = ParquetTypes.plainWidth(type);
        ByteBuffer out = ByteBuffer.allocate(raw.length * width).order(ByteOrder.LITTLE_ENDIAN);
        RawValues.store(raw, raw.length, out, width, 0);
        return out.array();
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
    static byte[] plainBytes(Vec leaf, IntStream rows) {
        int[] present = rows.filter(row -> !leaf.isNull(row)).toArray();
        int prefix = leaf.type() == ColumnType.GUID ? 0 : Integer.BYTES;
        long size = Arrays.stream(present)
                .mapToLong(row -> (long) prefix + leaf.length(row))
                .sum();
        ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(size)).order(ByteOrder.LITTLE_ENDIAN);
        for (int row : present) {
            if (prefix > 0) {
                out.putInt(leaf.length(row));
            }
            leaf.bytes().get(leaf.start(row), out.array(), out.position(), leaf.length(row));
            out.position(out.position() + leaf.length(row));
        }
        return out.array();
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

    static byte[] deltas(long[] raw, ColumnType type) {
        boolean wide = type.width() == Long.BYTES;
        try (ValuesWriter writer = wide
                ? new DeltaBinaryPackingValuesWriterForLong(
                        Pages.SLAB_BYTES, Pages.PAGE_BYTES, new HeapByteBufferAllocator())
                : new DeltaBinaryPackingValuesWriterForInteger(
                        Pages.SLAB_BYTES, Pages.PAGE_BYTES, new HeapByteBufferAllocator())) {
            for (long value : raw) {
                if (wide) {
                    writer.writeLong(value);
                } else {
                    writer.writeInteger((int) value);
                }
            }
            return Pages.bytes(writer.getBytes());
        }
    }

    /** Only the low bits of a 32-bit value count. */
    static long[] readDeltas(ByteBuffer in, int count) {
        return Pages.unchecked(() -> {
            DeltaBinaryPackingValuesReader reader = new DeltaBinaryPackingValuesReader();
            reader.initFromPage(count, ByteBufferInputStream.wrap(in));
            long[] raw = new long[count];
            for (int i = 0; i < count; i++) {
                raw[i] = reader.readLong();
            }
            return raw;
        });
    }

    /** Raw values as a vector without nulls. A coded type needs its dictionary. */
    static Vec toVec(long[] raw, ColumnType type, @Nullable Vec dictionary, Arena arena) {
        if (type == ColumnType.BOOLEAN) {
            byte[] bits = plain(raw, type);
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
