package dev.varve.sort;

import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Column;
import dev.varve.vector.Gather;
import dev.varve.vector.Interner;
import dev.varve.vector.LiveRows;
import dev.varve.vector.Rows;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.work.Workers;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The live rows of one input in the order of some keys. Rows with equal keys keep their order. */
public final class Sort extends Reordering {
    /** Keeps the array of 64-bit keys within one buffer. */
    private static final int MOST_ROWS = 1 << 27;

    /** Keeps the distinct values of a key that is ranked as text within one buffer. */
    private static final long MOST_TEXT_BYTES = 1L << 29;

    /** A hash table slot at half load, doubled while it grows, and the arrays that rank it. */
    private static final int HEAP_BYTES_PER_TEXT = 64;

    private final Rows rows;
    private final Permutation order;

    /**
     * The keys are among the columns, and the input is in memory. The result lives in the arena, and reads the
     * input until it is dropped.
     */
    public Sort(LiveRows input, List<Column> columns, List<SortKey> keys, Arena arena, Workers workers) {
        super(List.of(input), columns, arena, workers);
        rows = input.rows();
        int unsorted = keys.size();
        while (unsorted > 0 && isInOrder(keys.get(unsorted - 1))) {
            unsorted--;
        }
        int[] ranks = unsorted > 0 && input.mask().showsAll() ? ranksIfPlain(keys.get(unsorted - 1)) : null;
        if (ranks == null) {
            order = new Permutation(input, arena);
        } else {
            Vec[] blocks = rows.blocks(keys.get(--unsorted).column());
            order = new Permutation(
                    SymbolSort.addresses(blocks, ranks, rows.rowCount(), arena), rows.rowCount(), arena);
        }
        for (int k = unsorted - 1; k >= 0; k--) {
            sortBy(keys.get(k));
        }
    }

    /** The end of the longest range of blocks from {@code first} that can be sorted at once: one block at least. */
    public static int reach(Rows rows, int first, List<SortKey> keys, MemoryLimit limit) {
        List<Column> text =
                keys.stream().map(SortKey::column).filter(Sort::isRankedAsText).toList();
        long textBytes = 0;
        for (int block = first; block < rows.blockCount(); block++) {
            long count = (long) rows.blockStart(block + 1) - rows.blockStart(first);
            for (Column column : text) {
                Vec vec = rows.block(column, block);
                textBytes += vec.variableBytes(0, vec.rows()) + (long) (vec.width() + Long.BYTES) * vec.rows();
            }
            long offHeap = count * Permutation.MOST_BYTES_PER_ROW + 2 * textBytes;
            boolean fits = count <= MOST_ROWS
                    && textBytes <= MOST_TEXT_BYTES
                    && limit.fits(offHeap, text.isEmpty() ? 0 : count * HEAP_BYTES_PER_TEXT);
            if (!fits && block > first) {
                return block;
            }
        }
        return rows.blockCount();
    }

    @Override
    public Iterator<Recipe> recipes(Limit limit) {
        Map<Column, Vec[]> blocks = new ConcurrentHashMap<>();
        return new Iterator<>() {
            private int next;

            @Override
            public boolean hasNext() {
                return next < order.size();
            }

            @Override
            public Recipe next() {
                int[] addresses = new int[blockRowsFrom(next, limit)];
                order.addresses(next, addresses.length, addresses);
                next += addresses.length;
                return new Picks(addresses, column -> blocks.computeIfAbsent(column, rows::blocks));
            }
        };
    }

    private int blockRowsFrom(int first, Limit limit) {
        int most = Math.min(limit.rows(), order.size() - first);
        if (variable.isEmpty()) {
            return most;
        }
        int count = 0;
        for (long bytes = 0; count < most && bytes < limit.variableBytes(); count++) {
            int address = order.address(first + count);
            int row = address & Vec.ROW_MASK;
            bytes += variableBytes(rows, address >>> Vec.ROW_BITS, row, row + 1);
        }
        return count;
    }

    private boolean isInOrder(SortKey key) {
        return !key.descends() && key.column().type().isWord() && SymbolSort.ascends(rows.blocks(key.column()));
    }

    /** For an ascending symbol key without nulls. */
    private int @Nullable [] ranksIfPlain(SortKey key) {
        boolean plain =
                !key.descends() && Arrays.stream(rows.blocks(key.column())).allMatch(block -> block.validity() == null);
        return plain ? ranks(rows, key.column()) : null;
    }

    private void sortBy(SortKey key) {
        Column column = key.column();
        long flip = key.descends() ? -1 : 0;
        Vec[] blocks = rows.blocks(column);
        int[] ranks = ranks(rows, column);
        if (ranks != null) {
            sortByRank(blocks, ranks, flip);
        } else if (isRankedAsText(column)) {
            sortAsText(blocks, flip);
        } else {
            Gather values = new Gather(blocks);
            order.sortBy((addresses, count, keys) -> {
                long[] words = values.words(addresses, count);
                for (int i = 0; i < count; i++) {
                    keys[i] = words[i] ^ flip;
                }
            });
        }
        // All null slots hold the same value, so nulls are still in their earlier order.
        if (Arrays.stream(blocks).anyMatch(block -> block.validity() != null)) {
            order.sortBy((addresses, count, keys) -> {
                for (int i = 0; i < count; i++) {
                    keys[i] =
                            (blocks[addresses[i] >>> Vec.ROW_BITS].isNull(addresses[i] & Vec.ROW_MASK) ? 0 : 1) ^ flip;
                }
            });
        }
    }

    private void sortByRank(Vec[] blocks, int[] ranks, long flip) {
        Gather values = new Gather(blocks);
        order.sortBy((addresses, count, keys) -> {
            long[] codes = values.words(addresses, count);
            for (int i = 0; i < count; i++) {
                keys[i] = ranks[(int) codes[i]] ^ flip;
            }
        });
    }

    /** Strings, binary and guids are given a dictionary for the occasion, and then sorted as symbols are. */
    private void sortAsText(Vec[] blocks, long flip) {
        try (Arena scratch = new Arena()) {
            Interner interner = new Interner(scratch);
            Vec[] codes = new Vec[blocks.length];
            for (int block = 0; block < blocks.length; block++) {
                VecBuilder builder = VecBuilder.coded(ColumnType.SYMBOL, interner, scratch);
                builder.append(blocks[block], 0, blocks[block].rows());
                codes[block] = builder.build();
            }
            int[] sorted = IntStream.range(0, interner.size()).toArray();
            ValueOrder.sort(sorted, interner.dictionary());
            int[] ranks = new int[Math.max(1, sorted.length)];
            for (int rank = 0; rank < sorted.length; rank++) {
                ranks[sorted[rank]] = rank;
            }
            sortByRank(codes, ranks, flip);
        }
    }

    private static boolean isRankedAsText(Column column) {
        return !column.type().isWord() && column.type().layout() != Layout.CODED;
    }

    private record Picks(int[] addresses, Function<Column, Vec[]> blocks) implements Recipe {
        @Override
        public int rows() {
            return addresses.length;
        }

        @Override
        public void fill(Column column, VecBuilder into) {
            into.gather(blocks.apply(column), addresses, addresses.length);
        }
    }
}
