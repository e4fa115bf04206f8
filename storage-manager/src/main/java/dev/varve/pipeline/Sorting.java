package dev.varve.pipeline;

import dev.varve.disk.Disk;
import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.memory.Shared;
import dev.varve.sort.Sort;
import dev.varve.sort.SortKey;
import dev.varve.vector.BlockStream;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.work.Workers;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts a stage's rows stably, and keeps the first or last few if asked. It reads all its input when the first block
 * is wanted. Rows past its memory are spilled in sorted runs and merged.
 *
 * <p>When only a few rows are wanted, those held are cut down to that many from time to time, and the last of them then
 * bars any row that could not beat it.
 */
public final class Sorting implements Blocks {
    /** A query holds this much at most before it spills, so that several can run at once. */
    private static final long MOST_BYTES = 256L << 20;

    /** What a sort needs beside its rows. */
    public record Means(Disk disk, MemoryLimit limit) {}

    private final Blocks input;
    private final List<Column> columns;
    private final List<SortKey> keys;
    private final MemoryLimit limit;
    private final Spills spills;

    /** The first rows to keep, or if negative the last. */
    private final long keep;

    private Arena arena = new Arena();
    private MemoryTable held;
    private long spilledRows;
    private @Nullable Bar bar;
    private @Nullable Blocks output;

    /**
     * The first key of the worst row that is still wanted. {@code losing} is the sign of a comparison that is worse
     * still.
     */
    private record Bar(Vec vec, int row, int losing) {
        boolean stops(Vec keys, int at) {
            return Integer.signum(keys.compare(at, vec, row)) == losing;
        }

        /** The number of keys if none does. */
        int nextToPass(Vec keys, int from) {
            int at = from;
            if (keys.type().isWord() && keys.validity() == null && !vec.isNull(row)) {
                long flip = losing > 0 ? 0 : -1;
                long word = vec.word(row) ^ flip;
                while (at < keys.rows() && (keys.word(at) ^ flip) > word) {
                    at++;
                }
            }
            while (at < keys.rows() && stops(keys, at)) {
                at++;
            }
            return at;
        }
    }

    /** Each column's id is its position in the input's blocks. */
    public Sorting(Blocks input, List<Column> columns, List<SortKey> keys, long keep, Means means) {
        this.input = input;
        this.columns = columns;
        this.keys = keys;
        this.keep = keep;
        this.limit = new MemoryLimit(Math.min(MOST_BYTES, means.limit().bytes() / 2));
        this.spills = new Spills(means.disk(), columns);
        this.held = new MemoryTable(columns, null, arena);
    }

    @Override
    public @Nullable Block next() {
        if (output == null) {
            for (Block next = input.next(); next != null; next = input.next()) {
                try (Block block = next) {
                    hold(block);
                }
                makeRoom();
            }
            output = finish();
        }
        return output.next();
    }

    @Override
    public void close() {
        input.close();
        arena.close();
        spills.close();
    }

    private void hold(Block block) {
        Bar worst = bar;
        if (worst == null) {
            held.append(block.vecs(), 0, block.rows());
            return;
        }
        Vec first = block.vecs()[keys.get(0).column().id()];
        for (int from = worst.nextToPass(first, 0); from < block.rows(); ) {
            int to = from + 1;
            while (to < block.rows() && !worst.stops(first, to)) {
                to++;
            }
            held.append(block.vecs(), from, to);
            from = worst.nextToPass(first, to);
        }
    }

    private void makeRoom() {
        if (holdsABlock() && held.rowCount() / 2 > Math.abs(keep)) {
            cutDown();
        }
        if (holdsABlock() && (held.isFull() || !limit.fits(arena.bytes(), held.heapBytes()))) {
            spill();
        }
    }

    private boolean holdsABlock() {
        return held.rowCount() >= Vec.MAX_ROWS || arena.bytes() >= MemoryTable.FULL_BLOCK_BYTES;
    }

    private void cutDown() {
        try (Arena old = arena;
                Blocks best = kept(sorted(old), held.rowCount())) {
            arena = new Arena();
            held = new MemoryTable(columns, null, arena);
            bar = null;
            best.forEach(block -> held.append(block.vecs(), 0, block.rows()));
        }
        if (!keys.isEmpty() && held.rowCount() > 0) {
            MemoryRows rows = held.view();
            Vec edge = rows.block(keys.get(0).column(), keep < 0 ? 0 : rows.blockCount() - 1);
            bar = new Bar(edge, keep < 0 ? 0 : edge.rows() - 1, keys.get(0).descends() == (keep < 0) ? 1 : -1);
        }
    }

    private void spill() {
        MemoryRows rows = held.view();
        for (int from = 0; from < rows.blockCount(); ) {
            int to = Sort.reach(rows, from, keys, limit);
            try (Arena scratch = new Arena()) {
                spills.add(new Sort(LiveRows.all(rows).slice(from, to), columns, keys, scratch, Workers.ALL_CORES));
            }
            from = to;
        }
        spilledRows += rows.rowCount();
        bar = null;
        arena.close();
        arena = new Arena();
        held = new MemoryTable(columns, null, arena);
    }

    private Blocks finish() {
        MemoryRows rows = held.view();
        if (spills.isEmpty() && rows.blockCount() == 0) {
            return Blocks.concat(Collections.emptyIterator());
        }
        if (spills.isEmpty() && Sort.reach(rows, 0, keys, limit) == rows.blockCount()) {
            return kept(sorted(arena), rows.rowCount());
        }
        spill();
        return kept(spills.merged(keys, arena), spilledRows);
    }

    private BlockStream sorted(Arena in) {
        Workers workers = held.rowCount() > Vec.MAX_ROWS ? Workers.ALL_CORES : Workers.CALLER;
        return new Sort(LiveRows.all(held.view()), columns, keys, in, workers);
    }

    /** The blocks hold the present arena, which has their dictionaries. */
    private Blocks kept(BlockStream sorted, long rows) {
        Arena dictionaries = arena;
        Iterator<BlockStream.Recipe> recipes = sorted.recipes(BlockStream.Limit.FULL);
        Blocks all = new Blocks() {
            @Override
            public @Nullable Block next() {
                return recipes.hasNext() ? cook(sorted, recipes.next(), dictionaries) : null;
            }

            @Override
            public void close() {}
        };
        return Cutting.bySpeltSize(all).window(keep < 0 ? Math.max(0, rows + keep) : 0, Math.abs(keep));
    }

    private Block cook(BlockStream sorted, BlockStream.Recipe recipe, Arena dictionaries) {
        Workers workers = recipe.rows() == Vec.MAX_ROWS ? Workers.ALL_CORES : Workers.CALLER;
        Block block = Block.build(own -> workers.map(columns, column -> {
                    VecBuilder builder = sorted.builder(column, own);
                    builder.reserve(recipe.rows());
                    recipe.fill(column, builder);
                    return builder.build();
                })
                .toArray(Vec[]::new));
        dictionaries.retain();
        return new Block(block.vecs(), Shared.of(List.of(block.owner(), dictionaries)));
    }
}
