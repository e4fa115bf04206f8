package dev.varve.vector;

import static java.util.Objects.requireNonNull;

import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The values of one column in one block, in Arrow's layout: an immutable view of off-heap memory that someone else
 * owns. A null slot holds zero or is empty, so sums need not look at validity. Offsets start at zero.
 */
public final class Vec {
    /** A block has at most 2^16 rows, so that a block's number and a row's fit one {@code int} address. */
    public static final int ROW_BITS = 16;

    public static final int MAX_ROWS = 1 << ROW_BITS;
    public static final int ROW_MASK = MAX_ROWS - 1;

    private final ColumnType type;
    private final int rows;
    private final @Nullable ByteBuffer validity;
    private final ByteBuffer offsets;
    private final ByteBuffer values;
    private final int width;
    private final @Nullable Vec child;

    /** Once {@link Stats#of} has found them. Threads race to set this harmlessly, since it is immutable. */
    @Nullable
    Stats stats;

    /** The length of the longest value, once it is known. Threads race for this too. */
    private int longest = -1;

    private Vec(
            ColumnType type,
            int rows,
            @Nullable ByteBuffer validity,
            ByteBuffer offsets,
            ByteBuffer values,
            int width,
            @Nullable Vec child) {
        this.type = type;
        this.rows = rows;
        this.validity = validity;
        this.offsets = offsets;
        this.values = values;
        this.width = width;
        this.child = child;
    }

    /** For the bit and fixed layouts. */
    public static Vec fixed(ColumnType type, int rows, @Nullable ByteBuffer validity, ByteBuffer values) {
        return new Vec(type, rows, validity, Buffer.EMPTY, values, type.width(), null);
    }

    public static Vec coded(
            ColumnType type, int rows, @Nullable ByteBuffer validity, ByteBuffer codes, int width, Vec dictionary) {
        return new Vec(type, rows, validity, Buffer.EMPTY, codes, width, dictionary);
    }

    public static Vec variable(
            ColumnType type, int rows, @Nullable ByteBuffer validity, ByteBuffer offsets, ByteBuffer bytes) {
        return new Vec(type, rows, validity, offsets, bytes, 0, null);
    }

    public static Vec list(ColumnType type, int rows, @Nullable ByteBuffer validity, ByteBuffer offsets, Vec elements) {
        return new Vec(type, rows, validity, offsets, Buffer.EMPTY, 0, elements);
    }

    /** What a column holds in rows that were stored before it was added. */
    public static Vec nulls(ColumnType type, int rows) {
        ByteBuffer zeros = Zeros.BYTES;
        return switch (type.layout()) {
            case BITS, FIXED -> fixed(type, rows, zeros, zeros);
            case CODED -> coded(type, rows, zeros, zeros, 1, Zeros.NO_TEXT);
            case VARIABLE -> variable(type, rows, zeros, zeros, zeros);
            case LIST -> list(type, rows, zeros, zeros, nulls(elementType(type), 0));
        };
    }

    /** The type in which a list's elements are held. Symbols in lists have no dictionary. */
    public static ColumnType elementType(ColumnType list) {
        return list == ColumnType.SYMBOLS ? ColumnType.STRING : list.element();
    }

    public ColumnType type() {
        return type;
    }

    public int rows() {
        return rows;
    }

    /** A set bit for each row that has a value. Absent when all have. */
    public @Nullable ByteBuffer validity() {
        return validity;
    }

    /** Fixed-width values, bits, codes or variable-length bytes. */
    public ByteBuffer values() {
        return values;
    }

    public ByteBuffer offsets() {
        return offsets;
    }

    /** Bytes a value or code; zero for the other layouts. */
    public int width() {
        return width;
    }

    public Vec dictionary() {
        return requireNonNull(child);
    }

    public Vec elements() {
        return requireNonNull(child);
    }

    public boolean isCoded() {
        return type.layout() == Layout.CODED;
    }

    /** The same codes, over a dictionary that has grown. */
    public Vec withDictionary(Vec dictionary) {
        return child == dictionary ? this : coded(type, rows, validity, values, width, dictionary);
    }

    /** The same codes, as narrow as a dictionary that has stopped growing allows. */
    public Vec narrowed(Vec dictionary, Arena arena) {
        int narrow = Coder.widthFor(dictionary.rows());
        if (narrow == width) {
            return withDictionary(dictionary);
        }
        ByteBuffer codes = arena.allocate((long) rows * narrow);
        Chunk chunk = Chunk.ofThread();
        for (int first = 0; first < rows; first += Chunk.ROWS) {
            int count = Math.min(Chunk.ROWS, rows - first);
            chunk.store(chunk.integers(this, first, count), count, codes, narrow, first);
        }
        return coded(type, rows, validity, codes, narrow, dictionary);
    }

    public boolean isNull(int row) {
        return validity != null && !Bits.get(validity, row);
    }

    public int nullCount() {
        return validity == null ? 0 : rows - Bits.count(validity, rows);
    }

    /** See {@link Words}. */
    public long word(int row) {
        return type.isFloating() ? Words.of(number(row)) : integer(row);
    }

    /** A boolean, an integer, a time or a code. Single bytes are unsigned. */
    public long integer(int row) {
        return switch (width) {
            case 8 -> values.getLong(row << 3);
            case 4 -> values.getInt(row << 2);
            case 2 -> values.getShort(row << 1);
            case 1 -> values.get(row) & 0xFF;
            default -> Bits.get(values, row) ? 1 : 0;
        };
    }

    public double number(int row) {
        if (type == ColumnType.FLOAT) {
            return values.getDouble(row << 3);
        }
        return type == ColumnType.REAL ? values.getFloat(row << 2) : (double) integer(row);
    }

    /** Where a row's bytes or elements begin; {@code offset(rows())} is where the last ends. */
    public int offset(int row) {
        return offsets.getInt(row << 2);
    }

    /** The buffer that holds the bytes of text, binary and guid values. */
    public ByteBuffer bytes() {
        return isCoded() ? dictionary().values : values;
    }

    /** Where a value that is not null starts in {@link #bytes}. */
    public int start(int row) {
        if (isCoded()) {
            return dictionary().offset((int) integer(row));
        }
        return width == 0 ? offset(row) : row * width;
    }

    /** The length in {@link #bytes} of a value that is not null. */
    public int length(int row) {
        if (isCoded()) {
            return dictionary().length((int) integer(row));
        }
        return width == 0 ? offset(row + 1) - offset(row) : width;
    }

    /** The bytes that some rows take beyond their fixed part. */
    public long variableBytes(int from, int to) {
        return switch (type.layout()) {
            case VARIABLE -> offset(to) - offset(from);
            case LIST -> {
                Vec elements = elements();
                long each = Math.max(elements.width, Integer.BYTES);
                yield each * (offset(to) - offset(from)) + elements.variableBytes(offset(from), offset(to));
            }
            default -> 0;
        };
    }

    /** As {@link #variableBytes} of one row, with a coded value counted as its text. */
    public long speltBytes(int row) {
        return isCoded() ? (isNull(row) ? 0 : length(row)) : variableBytes(row, row + 1);
    }

    /** Orders two values of an ordered type, nulls first. The dictionaries may differ. */
    public int compare(int row, Vec other, int otherRow) {
        if (isNull(row) || other.isNull(otherRow)) {
            return Boolean.compare(other.isNull(otherRow), isNull(row));
        }
        if (type.isWord()) {
            return Long.compare(word(row), other.word(otherRow));
        }
        return Bytes.compare(
                bytes(), start(row), length(row), other.bytes(), other.start(otherRow), other.length(otherRow));
    }

    /** A hash of a value that is not null, the same under any dictionary. */
    public long hash(int row) {
        return type.isWord() ? Bytes.mix(word(row)) : Bytes.hash(bytes(), start(row), length(row));
    }

    private static final class Zeros {
        static final ByteBuffer BYTES =
                ByteBuffer.allocateDirect(MAX_ROWS * ColumnType.GUID.width()).order(ByteOrder.LITTLE_ENDIAN);
        static final Vec NO_TEXT = variable(ColumnType.STRING, 0, null, BYTES, BYTES);
    }

    /** For a coded vector: whether any {@code count} of its rows surely take less than some bytes once spelt out. */
    public boolean spellsInLessThan(long bytes, int count) {
        Vec entries = dictionary();
        return entries.variableBytes(0, entries.rows) * count < bytes || (long) entries.longest() * count < bytes;
    }

    private int longest() {
        int most = longest;
        if (most < 0) {
            most = 0;
            for (int row = 0; row < rows; row++) {
                most = Math.max(most, length(row));
            }
            longest = most;
        }
        return most;
    }
}
