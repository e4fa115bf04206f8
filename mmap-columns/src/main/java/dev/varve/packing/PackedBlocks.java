package dev.varve.packing;

import static java.util.Objects.requireNonNull;

import dev.varve.codec.Codec;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Bits;
import dev.varve.vector.Coder;
import dev.varve.vector.RawValues;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A vector to and from a compressed block, which decodes alone but for its dictionary.
 *
 * <pre>
 * block  = rows (int32) | has nulls (int8) | the validity bits as bytes, if it has | values
 * values = bytes                   for booleans and guids
 *        = decimals                for reals and floats
 *        = integers                for other fixed types, and codes
 *        = integers | bytes        the lengths and content of strings and binary
 *        = integers | block        the lengths and elements of lists
 * </pre>
 *
 * Integers and decimals go 65,536 at a time, and bytes in streams of 512 KiB.
 */
public final class PackedBlocks {
    private PackedBlocks() {}

    /** The result is a view of {@code out}. */
    public static ByteBuffer pack(Vec vec, Codec codec, Buffer out) {
        StreamWriter writer = new StreamWriter(codec, out);
        write(vec, writer);
        return writer.written();
    }

    /** A coded type needs its dictionary. */
    public static Vec unpack(ByteBuffer block, Codec codec, ColumnType type, @Nullable Vec dictionary, Arena arena) {
        return read(new StreamReader(codec, block), type, dictionary, arena);
    }

    private static void write(Vec vec, StreamWriter out) {
        int rows = vec.rows();
        boolean hasNulls = vec.nullCount() > 0;
        out.int32(rows);
        out.int8(hasNulls ? 1 : 0);
        if (hasNulls) {
            out.bytes(requireNonNull(vec.validity()), Bits.bytesFor(rows));
        }
        ColumnType type = vec.type();
        if (isOpaque(type)) {
            out.bytes(vec.values(), opaqueBytes(type, rows));
            return;
        }
        long[] values = Scratch.ofThread().values;
        for (int from = 0; from < rows; from += Scratch.MOST) {
            int count = Math.min(Scratch.MOST, rows - from);
            if (hasLengths(type)) {
                for (int i = 0; i < count; i++) {
                    values[i] = (long) vec.offset(from + i + 1) - vec.offset(from + i);
                }
            } else {
                RawValues.load(vec, from, count, values, 0);
                repeatOverNulls(vec, from, count, values);
            }
            if (type.isFloating()) {
                Decimals.pack(values, count, type, out);
            } else {
                Integers.pack(values, count, out);
            }
        }
        if (type.layout() == Layout.VARIABLE) {
            out.bytes(vec.values(), vec.offset(rows));
        } else if (type.layout() == Layout.LIST) {
            write(vec.elements(), out);
        }
    }

    private static Vec read(StreamReader in, ColumnType type, @Nullable Vec dictionary, Arena arena) {
        int rows = in.int32();
        ByteBuffer validity = in.int8() == 0 ? null : in.bytes(Bits.bytesFor(rows), arena);
        if (isOpaque(type)) {
            return Vec.fixed(type, rows, validity, in.bytes(opaqueBytes(type, rows), arena));
        }
        if (hasLengths(type)) {
            ByteBuffer offsets = readOffsets(in, rows, arena);
            return type.layout() == Layout.LIST
                    ? Vec.list(type, rows, validity, offsets, read(in, Vec.elementType(type), null, arena))
                    : Vec.variable(type, rows, validity, offsets, in.bytes(offsets.getInt(rows << 2), arena));
        }
        int width = dictionary == null ? type.width() : Coder.widthFor(dictionary.rows());
        ByteBuffer slots = arena.allocate((long) rows * width);
        long[] values = Scratch.ofThread().values;
        for (int from = 0; from < rows; from += Scratch.MOST) {
            int count = Math.min(Scratch.MOST, rows - from);
            if (type.isFloating()) {
                Decimals.unpack(in, values, count, type);
            } else {
                Integers.unpack(in, values, count);
            }
            for (int i = 0; validity != null && i < count; i++) {
                values[i] = Bits.get(validity, from + i) ? values[i] : 0;
            }
            RawValues.store(values, count, slots, width, from);
        }
        return dictionary == null
                ? Vec.fixed(type, rows, validity, slots)
                : Vec.coded(type, rows, validity, slots, width, dictionary);
    }

    private static ByteBuffer readOffsets(StreamReader in, int rows, Arena arena) {
        ByteBuffer offsets = arena.allocate((rows + 1L) * Integer.BYTES).putInt(0, 0);
        long[] lengths = Scratch.ofThread().values;
        long end = 0;
        for (int from = 0; from < rows; from += Scratch.MOST) {
            int count = Math.min(Scratch.MOST, rows - from);
            Integers.unpack(in, lengths, count);
            for (int i = 0; i < count; i++) {
                end += lengths[i];
                lengths[i] = end;
            }
            RawValues.store(lengths, count, offsets, Integer.BYTES, from + 1);
        }
        return offsets;
    }

    /** The zero of a null slot would be a jump down and up again among large values. */
    private static void repeatOverNulls(Vec vec, int from, int count, long[] values) {
        for (int i = 1; vec.validity() != null && i < count; i++) {
            values[i] = vec.isNull(from + i) ? values[i - 1] : values[i];
        }
    }

    private static boolean isOpaque(ColumnType type) {
        return type == ColumnType.BOOLEAN || type == ColumnType.GUID;
    }

    private static int opaqueBytes(ColumnType type, int rows) {
        return type == ColumnType.BOOLEAN ? Bits.bytesFor(rows) : rows * type.width();
    }

    private static boolean hasLengths(ColumnType type) {
        return type.layout() == Layout.VARIABLE || type.layout() == Layout.LIST;
    }
}
