package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** Off-heap columns that grow by whole rows. One thread appends, and any may read the views that it hands out. */
public final class MemoryTable {
    /** A block ends early once a column's variable part is this large, to stay far from Arrow's 32-bit offsets. */
    public static final long FULL_BLOCK_BYTES = 64L << 20;

    /** From this many on, columns are copied side by side. Most of the cost is in faulting in fresh memory. */
    private static final int PARALLEL_VALUES = 1 << 17;

    private static final int HEAP_BYTES_PER_COLUMN = 512;
    private static final int FULL_DICTIONARY_BYTES = 256 << 20;

    private final List<Column> columns;
    private final @Nullable Column tracked;
    private final Arena arena;
    private final @Nullable Interner[] dictionaries;
    private final List<MemoryRows.Block> sealed = new ArrayList<>();
    private VecBuilder[] tail;
    private Stats tailStats = Stats.NO_ROWS;
    private long tailVariableBytes;
    private long contentBytes;
    private int rows;

    /** The {@code tracked} column, of a type that has words, gets statistics for each block. */
    public MemoryTable(List<Column> columns, @Nullable Column tracked, Arena arena) {
        this.columns = columns;
        this.tracked = tracked;
        this.arena = arena;
        this.dictionaries = new Interner[columns.size()];
        for (int c = 0; c < dictionaries.length; c++) {
            dictionaries[c] = columns.get(c).type().layout() == Layout.CODED ? new Interner(arena) : null;
        }
        this.tail = builders();
    }

    /** Where a block that starts at a row must end, given the variable bytes of each. It has a row at least. */
    public static int blockEnd(int from, int to, IntToLongFunction bytesOfRow) {
        int end = from;
        for (long bytes = 0; end < to && bytes < FULL_BLOCK_BYTES; end++) {
            bytes += bytesOfRow.applyAsLong(end);
        }
        return end;
    }

    public int rowCount() {
        return rows;
    }

    /** The size of the values, leaving out dictionaries, validity and spare room. */
    public long contentBytes() {
        return contentBytes;
    }

    /** The address, in a view, of the row last appended. */
    public int lastAddress() {
        return (sealed.size() << Vec.ROW_BITS) | (tail[0].rows() - 1);
    }

    /** An estimate of what is held outside the arena: the builders, and the dictionaries' hash tables. */
    public long heapBytes() {
        long bytes = (long) HEAP_BYTES_PER_COLUMN * columns.size();
        for (Interner dictionary : dictionaries) {
            bytes += dictionary == null ? 0 : dictionary.heapBytes();
        }
        return bytes;
    }

    /** Whether further blocks should go to another table, so that this one's addresses and offsets stay in range. */
    public boolean isFull() {
        for (Interner dictionary : dictionaries) {
            if (dictionary != null && dictionary.textBytes() > FULL_DICTIONARY_BYTES) {
                return true;
            }
        }
        return sealed.size() >= Rows.MAX_BLOCKS / 2;
    }

    /** Appends some rows of a block that has a vector for each column. */
    public void append(Vec[] block, int from, int to) {
        for (int start = from; start < to; ) {
            int end = Math.min(to, start + room());
            copy(block, start, end);
            for (int c = 0; c < tail.length; c++) {
                long variable = block[c].variableBytes(start, end);
                tailVariableBytes += variable;
                contentBytes += variable + (long) block[c].width() * (end - start);
            }
            if (tracked != null) {
                tailStats = tailStats.plus(Stats.of(block[columns.indexOf(tracked)], start, end));
            }
            rows += end - start;
            start = end;
        }
    }

    /** The rows so far. Later appends do not change it. */
    public MemoryRows view() {
        List<MemoryRows.Block> blocks = new ArrayList<>(sealed);
        if (tail[0].rows() > 0) {
            blocks.add(tailBlock());
        }
        return new MemoryRows(columns, tracked, blocks);
    }

    private void copy(Vec[] block, int from, int to) {
        if ((long) (to - from) * tail.length < PARALLEL_VALUES) {
            for (int c = 0; c < tail.length; c++) {
                tail[c].append(block[c], from, to);
            }
        } else {
            Workers.ALL_CORES.run(tail.length, (worker, c) -> tail[c].append(block[c], from, to));
        }
    }

    /** The rows that fit the last block, after starting a new one if need be. */
    private int room() {
        if (tail[0].rows() == Vec.MAX_ROWS || tailVariableBytes >= FULL_BLOCK_BYTES) {
            sealed.add(tailBlock());
            int expected = tail[0].rows();
            tail = builders();
            tailStats = Stats.NO_ROWS;
            tailVariableBytes = 0;
            for (VecBuilder builder : tail) {
                builder.reserve(expected);
            }
        }
        return Vec.MAX_ROWS - tail[0].rows();
    }

    private MemoryRows.Block tailBlock() {
        Vec[] vecs = new Vec[tail.length];
        Arrays.setAll(vecs, c -> tail[c].build());
        return new MemoryRows.Block(vecs, tailStats);
    }

    private VecBuilder[] builders() {
        VecBuilder[] builders = new VecBuilder[columns.size()];
        for (int c = 0; c < builders.length; c++) {
            ColumnType type = columns.get(c).type();
            Interner dictionary = dictionaries[c];
            builders[c] = dictionary == null ? VecBuilder.of(type, arena) : VecBuilder.coded(type, dictionary, arena);
        }
        return builders;
    }
}
