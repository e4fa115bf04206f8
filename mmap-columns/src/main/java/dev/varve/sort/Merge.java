package dev.varve.sort;

import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.memory.Shared;
import dev.varve.type.Layout;
import dev.varve.vector.Bits;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.vector.RowMask;
import dev.varve.vector.Rows;
import dev.varve.vector.Search;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The live rows of several sorted inputs, in one order. Equal keys come input by input. It finds by galloping how far
 * the least input runs before another's turn, so its cost follows the number of such runs and not of rows.
 */
public final class Merge extends Reordering {
    private static final int MOST_MAPPINGS = 8192;
    private static final int MOST_INPUTS = 1024;
    private static final long MOST_DICTIONARY_BYTES = 1L << 30;

    private final List<LiveRows> inputs;
    private final List<SortKey> keys;
    private final Arena arena;

    /** The keys are among the columns. The result lives in the arena, and reads the inputs until it is dropped. */
    public Merge(List<LiveRows> inputs, List<Column> columns, List<SortKey> keys, Arena arena, Workers workers) {
        super(inputs, columns, arena, workers);
        this.inputs = inputs;
        this.keys = keys;
        this.arena = arena;
    }

    /** How many inputs may be open at once. */
    public static int fanIn(List<Column> columns) {
        return Math.max(2, Math.min(MOST_INPUTS, MOST_MAPPINGS / columns.size()));
    }

    /** How many inputs, from the first, can become one segment within the limit: one at least. */
    public static int reach(List<? extends Rows> inputs, List<Column> columns, MemoryLimit limit) {
        long rows = 0;

        long entries = 0;
        long text = 0;
        for (int count = 0; count < inputs.size(); count++) {
            Rows input = inputs.get(count);
            rows += input.rowCount();

            for (Column column : columns) {
                if (column.type().layout() == Layout.CODED) {
                    Vec dictionary = input.dictionary(column);
                    entries += dictionary.rows();
                    text += dictionary.offset(dictionary.rows()) + (long) Integer.BYTES * dictionary.rows();
                }
            }
            boolean fits = rows <= Integer.MAX_VALUE - Vec.MAX_ROWS
                    && text <= MOST_DICTIONARY_BYTES
                    && limit.fits(2 * text, 2L * Integer.BYTES * entries);
            if (!fits && count > 0) {
                return count;
            }
        }
        return inputs.size();
    }

    @Override
    public Iterator<Recipe> recipes(Limit limit) {
        PriorityQueue<Cursor> queue = new PriorityQueue<>((a, b) -> a.compare(a.row, b));
        for (int input = 0; input < inputs.size(); input++) {
            Cursor cursor = new Cursor(input);
            arena.onRelease(cursor::letGo);
            if (cursor.settle()) {
                queue.add(cursor);
            }
        }
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return !queue.isEmpty();
            }

            @Override
            public Recipe next() {
                Splice splice = new Splice();
                while (!queue.isEmpty() && splice.rows < limit.rows() && splice.bytes < limit.variableBytes()) {
                    Cursor least = queue.remove();
                    int end = least.runEnd(queue.peek(), limit.rows() - splice.rows);
                    splice.take(least, least.reach(end, limit.variableBytes() - splice.bytes));
                    if (least.settle()) {
                        queue.add(least);
                    }
                }
                return splice;
            }
        };
    }

    /** A position in one input. */
    private final class Cursor {
        final int input;
        final Rows rows;
        final RowMask mask;
        final Vec[] values = new Vec[keys.size()];
        final int[] @Nullable [] ranks = new int[keys.size()][];
        final List<Shared> holds = new ArrayList<>();
        int block = -1;
        int blockRows;
        int row;

        Cursor(int input) {
            this.input = input;
            this.rows = inputs.get(input).rows();
            this.mask = inputs.get(input).mask();
            for (int k = 0; k < ranks.length; k++) {
                int[] ofKey = ranks(rows, keys.get(k).column());
                if (ofKey != null) {
                    ranks[k] = ofKey;
                }
            }
        }

        /** Moves on to a live row, if it is not at one. False at the end. */
        boolean settle() {
            while (row == blockRows || !mask.shows(block, row)) {
                if (row < blockRows) {
                    row++;
                } else if (++block == rows.blockCount()) {
                    return false;
                } else {
                    row = 0;
                    blockRows = rows.blockRows(block);
                    letGo();
                    keys.forEach(key -> holds.add(rows.hold(key.column(), block)));
                    Arrays.setAll(values, k -> rows.block(keys.get(k).column(), block));
                }
            }
            return true;
        }

        /** The keys' blocks are held, since the cursor passes between threads that read other blocks meanwhile. */
        void letGo() {
            holds.forEach(Shared::close);
            holds.clear();
        }

        /** Where, in this block, the live rows that come before the rival's end. */
        int runEnd(@Nullable Cursor rival, int mostRows) {
            int limit = Math.min(blockRows, row + mostRows);
            long[] shown = mask.block(block);
            if (shown != null) {
                limit = Math.min(limit, Bits.nextClear(shown, row));
            }
            return rival == null ? limit : Search.gallop(row + 1, limit, at -> compare(at, rival) > 0);
        }

        /** Where, before some row, those from here on have filled some room. */
        int reach(int end, long room) {
            return variableBytes(rows, block, row, end) <= room
                    ? end
                    : Search.first(row + 1, end, at -> variableBytes(rows, block, row, at) >= room);
        }

        int compare(int at, Cursor other) {
            for (int k = 0; k < values.length; k++) {
                Vec mine = values[k];
                Vec theirs = other.values[k];
                int order = ranks[k] == null || mine.isNull(at) || theirs.isNull(other.row)
                        ? mine.compare(at, theirs, other.row)
                        : ranks[k][(int) mine.integer(at)] - other.ranks[k][(int) theirs.integer(other.row)];
                if (order != 0) {
                    return keys.get(k).descends() ? -order : order;
                }
            }
            return input - other.input;
        }
    }

    /** One output block, as runs of input rows. */
    private final class Splice implements Recipe {
        private static final int FIELDS = 4;

        private int[] runs = new int[16 * FIELDS];
        private int used;
        int rows;
        long bytes;

        void take(Cursor cursor, int end) {
            if (used == runs.length) {
                runs = Arrays.copyOf(runs, 2 * used);
            }
            runs[used++] = cursor.input;
            runs[used++] = cursor.block;
            runs[used++] = cursor.row;
            runs[used++] = end;
            rows += end - cursor.row;
            bytes += variableBytes(cursor.rows, cursor.block, cursor.row, end);
            cursor.row = end;
        }

        @Override
        public int rows() {
            return rows;
        }

        @Override
        public void fill(Column column, VecBuilder into) {
            for (int i = 0; i < used; i += FIELDS) {
                into.append(inputs.get(runs[i]).rows().block(column, runs[i + 1]), runs[i + 2], runs[i + 3]);
            }
        }
    }
}
