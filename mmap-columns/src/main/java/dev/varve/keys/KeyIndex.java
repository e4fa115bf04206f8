package dev.varve.keys;

import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.vector.Bits;
import dev.varve.vector.Coder;
import dev.varve.vector.Interner;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the distinct combinations of values in some columns, in order of first appearance. Null is a value like any
 * other. A key is held as a tuple of words, text being interned first, and then a bit for each column that is null.
 */
public final class KeyIndex {
    public static final int ABSENT = -1;

    private static final int UNASKED = -2;

    private final List<ColumnType> types;
    private final @Nullable Interner[] interners;
    private final int stride;
    private long[] tuples;

    /** Each slot is a key's number plus one, or zero. */
    private int[] slots = new int[16];

    private int size;

    public KeyIndex(List<ColumnType> types, Arena arena) {
        this.types = types;
        this.interners = new Interner[types.size()];
        for (int c = 0; c < interners.length; c++) {
            interners[c] = types.get(c).isWord() ? null : new Interner(arena);
        }
        this.stride = types.size() + Bits.wordsFor(types.size());
        this.tuples = new long[8 * stride];
    }

    /** The most heap that a key takes, allowing for arrays that have just doubled. */
    public static long heapBytesPerKey(List<ColumnType> types) {
        long texts = types.stream().filter(type -> !type.isWord()).count();
        return 3L * Long.BYTES * (types.size() + 1) + 24 + 72 * texts;
    }

    public int size() {
        return size;
    }

    /** A view for one thread. Several may look keys up at once while none adds any. */
    public Probe probe() {
        return new Probe();
    }

    /** Some keys, as a vector for each column. Symbols come as plain text. */
    public Vec[] columns(int from, int to, Arena arena) {
        Vec[] columns = new Vec[types.size()];
        for (int column = 0; column < columns.length; column++) {
            VecBuilder builder = VecBuilder.plain(types.get(column), arena);
            builder.reserve(to - from);
            write(column, from, to, builder);
            columns[column] = builder.build();
        }
        return columns;
    }

    /** Where a block of keys that starts at one of them must end, to be of a block's size once spelt out. */
    public int blockEnd(int from) {
        int end = Math.min(size, from + Vec.MAX_ROWS);
        for (int column = 0; column < interners.length; column++) {
            Interner interner = interners[column];
            if (interner != null && interner.size() > 0) {
                Vec text = interner.dictionary();
                int at = column;
                end = MemoryTable.blockEnd(from, end, key -> text.length((int) tuples[key * stride + at]));
            }
        }
        return end;
    }

    private void write(int column, int from, int to, VecBuilder into) {
        Interner interner = interners[column];
        Vec text = interner == null ? null : interner.dictionary();
        for (int key = from; key < to; key++) {
            long word = tuples[key * stride + column];
            if ((tuples[key * stride + types.size() + (column >>> 6)] & (1L << column)) != 0) {
                into.appendNull();
            } else if (text == null) {
                into.appendWord(word);
            } else {
                into.appendBytes(text.bytes(), text.start((int) word), text.length((int) word));
            }
        }
    }

    private int slotOf(long[] words, int offset) {
        long hash = 0;
        for (int i = 0; i < stride; i++) {
            hash = (hash ^ words[offset + i]) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        int mask = slots.length - 1;
        int slot = (int) hash & mask;
        while (slots[slot] != 0 && !holds(slots[slot] - 1, words, offset)) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private boolean holds(int key, long[] words, int offset) {
        for (int i = 0; i < stride; i++) {
            if (tuples[key * stride + i] != words[offset + i]) {
                return false;
            }
        }
        return true;
    }

    private int insert(int slot, long[] tuple) {
        if ((size + 1L) * stride > tuples.length) {
            tuples = Arrays.copyOf(tuples, Math.multiplyExact(tuples.length, 2));
        }
        System.arraycopy(tuple, 0, tuples, size * stride, stride);
        slots[slot] = ++size;
        if (size > slots.length / 2) {
            slots = new int[slots.length * 2];
            for (int key = 0; key < size; key++) {
                slots[slotOf(tuples, key * stride)] = key + 1;
            }
        }
        return size - 1;
    }

    /** Turns rows into key numbers. Each call takes a vector for each column. */
    public final class Probe {
        private final long[] tuple = new long[stride];

        /** For each coded column, the dictionary last seen, and the interned code of each of its entries plus one. */
        private final @Nullable Vec[] dictionaries = new Vec[types.size()];

        private final int[][] interned = new int[types.size()][0];

        private int[] keyOfCode = {};

        private Probe() {}

        public int add(Vec[] columns, int row) {
            load(columns, row, Mode.ADD);
            int slot = slotOf(tuple, 0);
            return slots[slot] == 0 ? insert(slot, tuple) : slots[slot] - 1;
        }

        /** The key's number, or {@link #ABSENT}. */
        public int find(Vec[] columns, int row) {
            return load(columns, row, Mode.FIND) ? slots[slotOf(tuple, 0)] - 1 : ABSENT;
        }

        public void add(Vec[] columns, int[] rows, int count, int[] keys) {
            int[] known = keysByCode(columns);
            for (int i = 0; i < count; i++) {
                if (known.length == 0) {
                    keys[i] = add(columns, rows[i]);
                    continue;
                }
                int code = (int) columns[0].integer(rows[i]);
                if (known[code] == UNASKED) {
                    known[code] = add(columns, rows[i]);
                }
                keys[i] = known[code];
            }
        }

        /** Finds the key of every row, in an index that no longer grows. */
        public void findAll(Vec[] columns, int[] keys) {
            int[] known = keysByCode(columns);
            for (int row = 0; row < columns[0].rows(); row++) {
                if (known.length == 0) {
                    keys[row] = find(columns, row);
                    continue;
                }
                int code = (int) columns[0].integer(row);
                if (known[code] == UNASKED) {
                    known[code] = find(columns, row);
                }
                keys[row] = known[code];
            }
        }

        /** For a key of one coded column without nulls, what each code has been found to be. Otherwise empty. */
        private int[] keysByCode(Vec[] columns) {
            if (columns.length > 1 || !columns[0].isCoded() || columns[0].validity() != null) {
                return new int[0];
            }
            use(0, columns[0].dictionary());
            if (keyOfCode.length == 0) {
                keyOfCode = new int[columns[0].dictionary().rows()];
                Arrays.fill(keyOfCode, UNASKED);
            }
            return keyOfCode;
        }

        /** False if the row has text that no key has. */
        private boolean load(Vec[] columns, int row, Mode mode) {
            Arrays.fill(tuple, columns.length, stride, 0);
            for (int c = 0; c < columns.length; c++) {
                Interner interner = interners[c];
                if (columns[c].isNull(row)) {
                    tuple[c] = 0;
                    tuple[columns.length + (c >>> 6)] |= 1L << c;
                } else if (interner == null) {
                    tuple[c] = columns[c].word(row);
                } else {
                    tuple[c] = intern(c, interner, columns[c], row, mode);
                    if (tuple[c] == Coder.UNKNOWN) {
                        return false;
                    }
                }
            }
            return true;
        }

        private int intern(int column, Interner interner, Vec vec, int row, Mode mode) {
            if (!vec.isCoded()) {
                return lookUp(interner, vec, row, mode);
            }
            use(column, vec.dictionary());
            int code = (int) vec.integer(row);
            if (interned[column][code] == 0) {
                interned[column][code] = lookUp(interner, vec, row, mode) + 1;
            }
            return interned[column][code] - 1;
        }

        private static int lookUp(Interner interner, Vec vec, int row, Mode mode) {
            return mode == Mode.ADD
                    ? interner.code(vec.bytes(), vec.start(row), vec.length(row))
                    : interner.find(vec.bytes(), vec.start(row), vec.length(row));
        }

        private void use(int column, Vec dictionary) {
            if (dictionaries[column] != dictionary) {
                dictionaries[column] = dictionary;
                interned[column] = new int[dictionary.rows()];
                keyOfCode = new int[0];
            }
        }
    }

    private enum Mode {
        ADD,
        FIND
    }
}
