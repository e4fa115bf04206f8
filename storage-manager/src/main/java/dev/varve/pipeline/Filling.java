package dev.varve.pipeline;

import dev.varve.memory.Arena;
import dev.varve.request.Request;
import dev.varve.type.ColumnType;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import org.jspecify.annotations.Nullable;

/** Replaces nulls: numbers and durations by zero, or any value by the last one before it. */
public final class Filling implements Blocks {
    private final Blocks input;
    private final Request.Fill how;
    private final int[] filled;
    private final int[] groups;

    /** The last row given out. */
    private @Nullable Block carried;

    /**
     * Fills the columns at some positions.
     *
     * @param groups a value is not carried past a row at which any of these columns changes
     */
    public Filling(Blocks input, Request.Fill how, int[] filled, int[] groups) {
        this.input = how == Request.Fill.FORWARD ? new Cutting(input, this::reach) : input;
        this.how = how;
        this.filled = filled;
        this.groups = groups;
    }

    @Override
    public @Nullable Block next() {
        try (Block block = input.next()) {
            if (block == null) {
                return null;
            }
            Block changed = block.changed((vecs, arena) -> {
                for (int column : filled) {
                    if (vecs[column].validity() != null) {
                        vecs[column] =
                                how == Request.Fill.ZERO ? zeroed(vecs[column]) : carriedOn(block, column, arena);
                    }
                }
            });
            if (how == Request.Fill.FORWARD) {
                dropCarried();
                carried = changed.copy(block.rows() - 1, block.rows());
            }
            return changed;
        }
    }

    @Override
    public void close() {
        dropCarried();
        input.close();
    }

    /** Null slots hold zero already. */
    private static Vec zeroed(Vec vec) {
        ColumnType type = vec.type();
        boolean hasZero = type.isInteger() || type.isFloating() || type.isDuration();
        return hasZero ? Vec.fixed(type, vec.rows(), null, vec.values()) : vec;
    }

    /** A long value may be carried into many rows. */
    private int reach(Block block, int from) {
        int end = block.rows();
        for (int column : filled) {
            Vec values = block.vecs()[column];
            if (values.validity() != null && !values.type().isWord()) {
                long[] last = {carried == null ? 0 : carried.vecs()[column].speltBytes(0)};
                end = MemoryTable.blockEnd(from, end, row -> {
                    last[0] = values.isNull(row) ? last[0] : values.speltBytes(row);
                    return last[0];
                });
            }
        }
        return end;
    }

    private Vec carriedOn(Block block, int column, Arena arena) {
        Vec values = block.vecs()[column];
        VecBuilder out = VecBuilder.plain(values.type(), arena);
        Vec last = carried == null ? values : carried.vecs()[column];
        int lastRow = 0;
        for (int row = 0; row < values.rows(); row++) {
            if (!values.isNull(row) || startsGroup(block, row)) {
                last = values;
                lastRow = row;
            }
            out.append(last, lastRow, lastRow + 1);
        }
        return out.build();
    }

    private boolean startsGroup(Block block, int row) {
        Block before = row > 0 ? block : carried;
        if (before == null) {
            return true;
        }
        for (int group : groups) {
            if (block.vecs()[group].compare(row, before.vecs()[group], Math.max(0, row - 1)) != 0) {
                return true;
            }
        }
        return false;
    }

    private void dropCarried() {
        if (carried != null) {
            carried.close();
            carried = null;
        }
    }
}
