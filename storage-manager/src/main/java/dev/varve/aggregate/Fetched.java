package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Search;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.util.Arrays;

/**
 * One column's values at a row for each group. They are fetched for many groups at once and in stored order, so that
 * few inputs are opened and few blocks decoded twice. Long values are fetched a block's worth at a time.
 */
final class Fetched implements Accumulator.Result, AutoCloseable {
    private final Column column;
    private final RowFinder finder;
    private final long[] references;

    /** The references of the groups before {@link #end}, from some group on, and the values at them. */
    private long[] window = {};

    private int end;
    private Vec values;
    private Arena arena = new Arena();

    /** Where in the window the next group's value is, if groups are in stored order. */
    private int likely;

    Fetched(Column column, RowFinder finder, long[] references) {
        this.column = column;
        this.finder = finder;
        this.references = references;
        this.values = Vec.nulls(column.type(), 0);
    }

    /** Groups are asked for in order. */
    @Override
    public void append(int group, VecBuilder into) {
        for (int count = references.length - group; group >= end; count = Math.max(1, count / 2)) {
            count = fetch(group, count);
        }
        int index = likely < window.length && window[likely] == references[group]
                ? likely
                : Arrays.binarySearch(window, references[group]);
        if (index < 0) {
            into.appendNull();
        } else {
            into.append(values, index, index + 1);
            likely = index + 1;
        }
    }

    @Override
    public void close() {
        arena.close();
    }

    /** Tries to make some groups the window, and returns how many values there was room for. */
    private int fetch(int first, int count) {
        arena.close();
        arena = new Arena();
        long[] sorted = Arrays.copyOfRange(references, first, first + count);
        Arrays.sort(sorted);
        window = Arrays.copyOfRange(sorted, Search.first(0, count, i -> sorted[i] != RowFinder.NONE), count);
        VecBuilder fetched = VecBuilder.plain(column.type(), arena);
        fetched.reserve(window.length);
        long bytes = 0;
        int[] rows = new int[Math.min(window.length, Vec.MAX_ROWS)];
        for (int i = 0; i < window.length; ) {
            if (i == 0 || RowFinder.input(window[i]) != RowFinder.input(window[i - 1])) {
                finder.expect(window, i);
            }
            RowFinder.Cell cell = finder.cell(window[i], column);
            Vec block = cell.vec();
            int some = 0;
            for (long start = window[i] - cell.row(); i < window.length && window[i] - start < block.rows(); i++) {
                if (bytes > MemoryTable.FULL_BLOCK_BYTES) {
                    return i;
                }
                rows[some] = (int) (window[i] - start);
                bytes += block.speltBytes(rows[some++]);
            }
            fetched.gather(new Vec[] {block}, rows, some);
        }
        values = fetched.build();
        end = first + count;
        return count;
    }
}
