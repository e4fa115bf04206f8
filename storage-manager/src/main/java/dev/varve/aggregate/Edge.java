package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.pipeline.Wave;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * {@code first} and {@code last}. Each group keeps a reference to its leading row and that row's time, and the value is
 * fetched at the end. Where time ascends within a run, only the row at the run's end is looked at.
 */
final class Edge extends Accumulator<Edge> {

    /** Stands for a null time, and for any time where none is read. */
    private static final long NO_TIME = Long.MIN_VALUE;

    private final Column column;
    private final RowFinder finder;
    private final @Nullable Column time;
    private final int better;
    private long[] references = {};
    private long[] times = {};

    /** The input last seen, and whether its rows of equal time lie in their canonical order. */
    private int input = -1;

    private boolean sorted;

    /** {@code time} is the partition column, unless the rows of each group are stored in its order. */
    Edge(AggregateFunction function, Column column, RowFinder finder, @Nullable Column time) {
        this.column = column;
        this.finder = finder;
        this.time = time;
        this.better = function == AggregateFunction.LAST ? 1 : -1;
    }

    @Override
    void resize(int groups) {
        int before = references.length;
        references = Arrays.copyOf(references, groups);
        times = Arrays.copyOf(times, groups);
        Arrays.fill(references, before, groups, RowFinder.NONE);
    }

    @Override
    void addSpan(Wave.Morsel block, int group, int from, int to) {
        Vec clock = enter(block);
        if (sorted && (clock == null || block.rows().arrangement().timeAscends())) {
            offer(block, clock, group, better > 0 ? to - 1 : from);
            return;
        }
        for (int row = from; row < to; row++) {
            offer(block, clock, group, row);
        }
    }

    @Override
    void addRows(Wave.Morsel block, int[] rows, int[] groups, int count) {
        Vec clock = enter(block);
        for (int i = 0; i < count; i++) {
            offer(block, clock, groups[i], rows[i]);
        }
    }

    @Override
    void merge(Edge other, int[] groups) {
        for (int group = 0; group < groups.length; group++) {
            if (other.references[group] != RowFinder.NONE) {
                offer(groups[group], other.times[group], other.references[group]);
            }
        }
    }

    @Override
    Result finish(int groups, Arena arena) {
        Fetched fetched = new Fetched(column, finder, Arrays.copyOf(references, groups));
        arena.onRelease(fetched::close);
        return fetched;
    }

    private @Nullable Vec enter(Wave.Morsel block) {
        if (input != block.input()) {
            input = block.input();
            sorted = finder.table().isSorted(block.rows());
        }
        return time == null ? null : vec(block, time);
    }

    private void offer(Wave.Morsel block, @Nullable Vec clock, int group, int row) {
        offer(
                group,
                clock == null || clock.isNull(row) ? NO_TIME : clock.integer(row),
                RowFinder.reference(block, row));
    }

    private void offer(int group, long at, long reference) {
        long leader = references[group];
        int order = leader == RowFinder.NONE ? better : Long.compare(at, times[group]);
        if (order == 0) {
            boolean storedInOrder = sorted
                    && RowFinder.input(reference) == input
                    && RowFinder.input(leader) == input
                    && (time == null || at != NO_TIME);
            order = storedInOrder ? Long.compare(reference, leader) : Integer.signum(finder.compare(reference, leader));
        }
        if (order == better) {
            references[group] = reference;
            times[group] = at;
        }
    }
}
