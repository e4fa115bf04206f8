package dev.varve.vector;

import dev.varve.memory.Arena;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable view of blocks in memory, in arrival order. */
public final class MemoryRows implements Rows {
    /** One vector for each column, and the statistics of the one column that is tracked. */
    record Block(Vec[] vecs, Stats tracked) {}

    private final List<Column> columns;
    private final @Nullable Column tracked;
    private final List<Block> blocks;
    private final int[] starts;

    MemoryRows(List<Column> columns, @Nullable Column tracked, List<Block> blocks) {
        this.columns = columns;
        this.tracked = tracked;
        this.blocks = blocks;
        this.starts = new int[blocks.size() + 1];
        for (int block = 0; block < blocks.size(); block++) {
            starts[block + 1] = starts[block] + blocks.get(block).vecs()[0].rows();
        }
    }

    /** Rows of blocks that each have a vector for each column. The last block's dictionaries serve for all. */
    public static MemoryRows of(List<Column> columns, List<Vec[]> blocks) {
        return new MemoryRows(
                columns,
                null,
                blocks.stream().map(vecs -> new Block(vecs, Stats.UNKNOWN)).toList());
    }

    /** A copy of one block of some rows, with dictionaries of only its own values. */
    public static MemoryRows copyOf(Rows rows, List<Column> columns, int block, Arena arena) {
        MemoryTable copy = new MemoryTable(columns, null, arena);
        copy.append(rows.block(columns, block), 0, rows.blockRows(block));
        return copy.view();
    }

    public List<Column> columns() {
        return columns;
    }

    /** The statistics of the tracked column over all blocks. */
    public Stats trackedStats() {
        return blocks.stream().map(Block::tracked).reduce(Stats.NO_ROWS, Stats::plus);
    }

    @Override
    public int blockCount() {
        return blocks.size();
    }

    @Override
    public int blockStart(int block) {
        return starts[block];
    }

    @Override
    public Vec block(Column column, int block) {
        int index = indexOf(column);
        if (index < 0) {
            return Vec.nulls(column.type(), blockRows(block));
        }
        Vec vec = blocks.get(block).vecs()[index];
        return vec.isCoded()
                ? vec.withDictionary(blocks.get(blocks.size() - 1).vecs()[index].dictionary())
                : vec;
    }

    @Override
    public Stats stats(Column column, int block) {
        return tracked != null && tracked.id() == column.id()
                ? blocks.get(block).tracked()
                : Stats.UNKNOWN;
    }

    private int indexOf(Column column) {
        if (column.id() >= 0
                && column.id() < columns.size()
                && columns.get(column.id()).id() == column.id()) {
            return column.id();
        }
        for (int index = 0; index < columns.size(); index++) {
            if (columns.get(index).id() == column.id()) {
                return index;
            }
        }
        return -1;
    }
}
