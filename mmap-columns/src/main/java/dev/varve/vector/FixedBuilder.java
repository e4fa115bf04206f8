package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

final class FixedBuilder extends VecBuilder {
    /** Below this many values, a loop beats the call that copies memory. */
    private static final int SHORT_RUN = 8;

    private final Buffer values;
    private final int width;

    FixedBuilder(ColumnType type, Arena arena) {
        super(type, arena);
        values = new Buffer(arena);
        width = type.width();
    }

    /** Stores the low {@code width} bytes of an integer in a slot. */
    static void put(ByteBuffer out, int width, int row, long value) {
        switch (width) {
            case 8 -> out.putLong(row << 3, value);
            case 4 -> out.putInt(row << 2, (int) value);
            case 2 -> out.putShort(row << 1, (short) value);
            default -> out.put(row, (byte) value);
        }
    }

    @Override
    public void reserve(int more) {
        room(more);
    }

    @Override
    public void appendWord(long word) {
        if (type.isFloating()) {
            appendNumber(Words.toDouble(word));
        } else {
            put(room(1), width, rows++, word);
        }
    }

    @Override
    public void appendNumber(double value) {
        if (Double.isNaN(value)) {
            appendNull();
        } else {
            long bits =
                    width == Long.BYTES ? Double.doubleToRawLongBits(value) : Float.floatToRawIntBits((float) value);
            put(room(1), width, rows++, bits);
        }
    }

    @Override
    public void appendBytes(ByteBuffer bytes, int from, int length) {
        room(1).put(rows++ * width, bytes, from, width);
    }

    @Override
    void appendBlank() {
        if (width > Long.BYTES) {
            room(1).putLong(rows * width, 0).putLong(rows++ * width + Long.BYTES, 0);
        } else {
            put(room(1), width, rows++, 0);
        }
    }

    @Override
    void appendValues(Vec source, int from, int to) {
        ByteBuffer out = room(to - from);
        if (to - from < SHORT_RUN && width <= Long.BYTES) {
            for (int row = from; row < to; row++) {
                put(out, width, rows++, source.integer(row));
            }
        } else {
            out.put(rows * width, source.values(), from * width, (to - from) * width);
            rows += to - from;
        }
    }

    @Override
    void gatherValues(Vec[] blocks, int[] addresses, int count) {
        if (width > Long.BYTES) {
            super.gatherValues(blocks, addresses, count);
            return;
        }
        ByteBuffer out = room(count);
        Gather source = new Gather(blocks, count);
        Chunk chunk = Chunk.ofThread();
        for (int first = 0; first < count; first += Chunk.ROWS) {
            int some = Math.min(Chunk.ROWS, count - first);
            if (width == Long.BYTES) {
                source.longs(addresses, first, some, chunk.longs());
                out.asLongBuffer().put(rows, chunk.longs(), 0, some);
            } else {
                source.integers(addresses, first, some, chunk.ints());
                chunk.store(chunk.ints(), some, out, width, rows);
            }
            rows += some;
        }
    }

    @Override
    Vec build(@Nullable ByteBuffer validBits) {
        return Vec.fixed(type, rows, validBits, values.bytes());
    }

    private ByteBuffer room(int more) {
        return values.reserve(((long) rows + more) * width);
    }
}
