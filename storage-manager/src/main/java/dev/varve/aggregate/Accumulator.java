package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.pipeline.Wave;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;

/**
 * One function's state for every group, in primitive arrays, for one thread.
 *
 * @param <A> the class itself
 */
abstract class Accumulator<A extends Accumulator<A>> {
    /** Makes room for groups up to this number. */
    abstract void resize(int groups);

    /** Adds consecutive rows of a block to one group. For an {@link Edge}, they lie within one run. */
    abstract void addSpan(Wave.Morsel block, int group, int from, int to);

    /** Adds each of some rows, in ascending order, to its own group. */
    abstract void addRows(Wave.Morsel block, int[] rows, int[] groups, int count);

    /** Adds each group of another thread's state to the group here that {@code groups} gives for it. */
    abstract void merge(A other, int[] groups);

    /** To be called once, after all merges. The result is valid while the arena is. */
    abstract Result finish(int groups, Arena arena);

    /** What the state and its result take, beyond the arena and a few words for each group. */
    long extraBytes() {
        return 0;
    }

    @SuppressWarnings("unchecked") // Every thread makes its accumulators from the same measures.
    final void mergeFrom(Accumulator<?> other, int[] groups) {
        merge((A) other, groups);
    }

    static Vec vec(Wave.Morsel block, Column column) {
        return block.rows().block(column, block.block());
    }

    /** The function's values. */
    @FunctionalInterface
    interface Result {
        void append(int group, VecBuilder into);
    }
}
