package dev.varve.arrow;

import dev.varve.fault.BadValue;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Bits;
import dev.varve.vector.Chunk;
import dev.varve.vector.Column;
import dev.varve.vector.Interner;
import dev.varve.vector.RawValues;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.jspecify.annotations.Nullable;

/**
 * Turns one Arrow vector into blocks, checking every value. A block that is already in its stored form is a view of
 * the vector's own memory, and is valid only while that is. The rest is built in the arena.
 */
public final class ColumnImport {
    private final FieldVector vector;
    private final Column column;
    private final ColumnType type;
    private final Arena arena;
    private final ValueReaders.ValueReader reader;
    private final boolean exact;
    private final @Nullable Interner dictionary;

    /** The row being read, for the message if it does not fit. */
    private int row;

    private ColumnImport(FieldVector vector, Column column, ValueReaders.ValueReader reader, Arena arena) {
        this.vector = vector;
        this.column = column;
        this.type = column.type();
        this.arena = arena;
        this.reader = reader;
        this.exact = vector.getField().getDictionary() == null
                && ValueReaders.isExact(vector.getField().getType(), type);
        this.dictionary = type.layout() == Layout.CODED ? new Interner(arena) : null;
    }

    /** The blocks, all full but the last. Those of a coded column share a dictionary of the vector's own values. */
    public static List<Vec> read(
            FieldVector vector, Column column, DictionaryProvider dictionaries, Conversions conversions, Arena arena) {
        ValueReaders.ValueReader reader;
        try {
            reader = new ValueReaders(dictionaries, conversions, arena).of(vector, column.type());
        } catch (Misfit misfit) {
            throw new BadValue(BadValue.EVERY_ROW, column.name(), String.valueOf(misfit.getMessage()));
        }
        return new ColumnImport(vector, column, reader, arena).blocks();
    }

    private List<Vec> blocks() {
        List<Vec> blocks = new ArrayList<>();
        try {
            for (int from = 0, rows = vector.getValueCount(); from < rows; from += Vec.MAX_ROWS) {
                blocks.add(block(from, Math.min(Vec.MAX_ROWS, rows - from)));
            }
        } catch (Misfit misfit) {
            throw new BadValue(row, column.name(), String.valueOf(misfit.getMessage()));
        } catch (IndexOutOfBoundsException e) {
            throw new BadValue(row, column.name(), "the vector's offsets or length do not fit its buffers");
        }
        if (dictionary != null) {
            blocks.replaceAll(codes -> codes.narrowed(dictionary.dictionary(), arena));
        }
        return blocks;
    }

    private Vec block(int from, int count) {
        row = from;
        if (exact && (type.layout() == Layout.FIXED || type.layout() == Layout.BITS)) {
            Vec view = fixedView(from, count);
            if (isStoredForm(view)) {
                return view;
            }
        }
        VecBuilder builder =
                dictionary == null ? VecBuilder.of(type, arena) : VecBuilder.coded(type, dictionary, arena);
        builder.reserve(count);
        if (exact && vector instanceof BaseVariableWidthVector text) {
            for (int first = from; first < from + count; first += Chunk.ROWS) {
                copyBytes(text, first, Math.min(Chunk.ROWS, from + count - first), builder);
            }
        } else {
            for (; row < from + count; row++) {
                reader.read(row, builder);
            }
        }
        return builder.build();
    }

    private Vec fixedView(int from, int count) {
        ByteBuffer values = type.layout() == Layout.BITS
                ? bits(vector.getDataBuffer(), from, count)
                : ArrowBuffers.view(vector.getDataBuffer(), (long) from * type.width(), (long) count * type.width());
        return Vec.fixed(type, count, validity(from, count), values);
    }

    /** Whether null slots are zero and no value needs a closer look. */
    private boolean isStoredForm(Vec view) {
        if (ValueRules.restrictsWords(type) || (view.validity() != null && !nullsAreZero(view))) {
            return false;
        }
        return !type.isFloating() || !hasNaN(view);
    }

    private static boolean hasNaN(Vec floats) {
        Chunk chunk = Chunk.ofThread();
        long infinity = floats.width() == Long.BYTES
                ? Double.doubleToLongBits(Double.POSITIVE_INFINITY)
                : Float.floatToIntBits(Float.POSITIVE_INFINITY);
        long magnitude = floats.width() == Long.BYTES ? Long.MAX_VALUE : Integer.MAX_VALUE;
        for (int first = 0; first < floats.rows(); first += Chunk.ROWS) {
            int count = Math.min(Chunk.ROWS, floats.rows() - first);
            RawValues.load(floats, first, count, chunk.longs(), 0);
            if (anyAbove(chunk.longs(), count, magnitude, infinity)) {
                return true;
            }
        }
        return false;
    }

    private static boolean anyAbove(long[] values, int count, long mask, long most) {
        long signs = 0;
        for (int i = 0; i < count; i++) {
            signs |= most - (values[i] & mask);
        }
        return signs < 0;
    }

    private boolean nullsAreZero(Vec view) {
        for (int i = 0; i < view.rows(); i++) {
            if (view.isNull(i) && (type == ColumnType.GUID || view.integer(i) != 0)) {
                return false;
            }
        }
        return true;
    }

    /** Plain text and binary. A symbol is checked only when it is new to the dictionary. */
    private void copyBytes(BaseVariableWidthVector source, int from, int count, VecBuilder into) {
        ByteBuffer validity = validity(from, count);
        ByteBuffer offsets =
                ArrowBuffers.view(source.getOffsetBuffer(), (long) from * Integer.BYTES, (count + 1L) * Integer.BYTES);
        ByteBuffer bytes = ArrowBuffers.view(source.getDataBuffer());
        Interner symbols = dictionary;
        row = from;
        if (symbols != null && validity == null && internAll(symbols, offsets, bytes, count, into)) {
            return;
        }
        for (int i = 0; i < count; i++) {
            row = from + i;
            int start = offsets.getInt(i << 2);
            int length = offsets.getInt((i + 1) << 2) - start;
            if ((validity != null && !Bits.get(validity, i)) || (length == 0 && symbols != null)) {
                into.appendNull();
                continue;
            }
            Objects.checkFromIndexSize(start, length, bytes.limit());
            int known = symbols == null ? 0 : symbols.size();
            into.appendBytes(bytes, start, length);
            if (symbols == null ? type.isText() : symbols.size() > known) {
                ValueRules.checkText(type, bytes, start, length);
            }
        }
    }

    /** The usual case of symbols. False, with nothing done, if one is empty or the offsets are wrong. */
    private boolean internAll(Interner symbols, ByteBuffer offsets, ByteBuffer bytes, int count, VecBuilder into) {
        int[] codes = Chunk.ofThread().ints();
        offsets.asIntBuffer().get(1, codes, 0, count);
        int start = offsets.getInt(0);
        if (!rise(start, codes, count) || codes[count - 1] > bytes.limit()) {
            return false;
        }
        int known = symbols.size();
        symbols.codeAll(bytes, start, codes, count);
        Vec entries = symbols.dictionary();
        try {
            for (; known < entries.rows(); known++) {
                ValueRules.checkText(type, entries.bytes(), entries.start(known), entries.length(known));
            }
        } catch (Misfit misfit) {
            for (int i = 0; codes[i] != known; i++) {
                row++;
            }
            throw misfit;
        }
        into.appendCodes(codes, count);
        return true;
    }

    private static boolean rise(int start, int[] ends, int count) {
        int wrong = start | ends[0] | (ends[0] - start - 1);
        for (int i = 1; i < count; i++) {
            wrong |= ends[i] | (ends[i] - ends[i - 1] - 1);
        }
        return wrong >= 0;
    }

    private @Nullable ByteBuffer validity(int from, int count) {
        ByteBuffer bits = bits(vector.getValidityBuffer(), from, count);
        return Bits.count(bits, count) == count ? null : bits;
    }

    private static ByteBuffer bits(ArrowBuf buffer, int from, int count) {
        return ArrowBuffers.view(buffer, from / Byte.SIZE, Bits.bytesFor(count));
    }
}
