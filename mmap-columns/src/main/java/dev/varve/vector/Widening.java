package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The changes of type that keep every value and the order of all values, and so can be made as rows are read. */
public final class Widening {
    private Widening() {}

    public static boolean allows(ColumnType from, ColumnType to) {
        if (from.layout() == Layout.LIST && to.layout() == Layout.LIST) {
            return from == to || (to.element().isWord() && allows(from.element(), to.element()));
        }
        // A floating-point type holds exactly the integers of half its width.
        return keepsWords(from, to)
                || (from.isInteger() && to.isFloating() && 2 * from.width() <= to.width())
                || (from.isText() && to == ColumnType.STRING);
    }

    /** Whether each value's {@linkplain Words word} stays as it is, and so do statistics and indexes. */
    public static boolean keepsWords(ColumnType from, ColumnType to) {
        boolean sameKind = (from.isInteger() && to.isInteger()) || (from.isFloating() && to.isFloating());
        return from == to
                || (sameKind && from.width() < to.width())
                || (from == ColumnType.CHAR && to == ColumnType.SYMBOL)
                || (from == ColumnType.MONTH && to == ColumnType.DATE)
                || (from == ColumnType.MINUTE && to == ColumnType.SECOND);
    }

    /** The result may share the vector's memory. */
    public static Vec apply(Vec vec, ColumnType to, Arena arena) {
        if (vec.type() == to) {
            return vec;
        }
        return switch (to.layout()) {
            case LIST ->
                Vec.list(to, vec.rows(), vec.validity(), vec.offsets(), apply(vec.elements(), to.element(), arena));
            case CODED -> Vec.coded(to, vec.rows(), vec.validity(), vec.values(), vec.width(), vec.dictionary());
            case VARIABLE -> VecBuilder.spelt(vec, arena);
            default -> Vec.fixed(to, vec.rows(), vec.validity(), numbers(vec, to, arena));
        };
    }

    public static Stats apply(Stats stats, ColumnType from, ColumnType to) {
        if (keepsWords(from, to) || stats.min() > stats.max()) {
            return stats;
        }
        return to.isFloating()
                ? new Stats(stats.nulls(), Words.of((double) stats.min()), Words.of((double) stats.max()))
                : new Stats(stats.nulls(), Long.MIN_VALUE, Long.MAX_VALUE);
    }

    private static ByteBuffer numbers(Vec vec, ColumnType to, Arena arena) {
        long[] raw = new long[vec.rows()];
        Arrays.setAll(raw, row -> switch (to) {
            case FLOAT -> Double.doubleToRawLongBits(vec.number(row));
            case REAL -> Float.floatToRawIntBits((float) vec.number(row));
            default -> vec.integer(row);
        });
        ByteBuffer slots = arena.allocate((long) raw.length * to.width());
        RawValues.store(raw, raw.length, slots, to.width(), 0);
        return slots;
    }
}
