package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.pipeline.Wave;
import dev.varve.scan.Selection;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One thread's groups and accumulators. Groups are numbered from zero once it has finished. */
abstract sealed class Partial implements AutoCloseable permits HashedPartial, RunPartial {
    /** An upper estimate of one accumulator's arrays for one group, allowing for their doubling. */
    private static final int HEAP_BYTES_PER_STATE = 48;

    final Arena arena = new Arena();
    final Selection selection = new Selection();
    final Accumulator<?>[] accumulators;
    private final RowFinder finder;
    private final List<Measure> measures;
    private int[] groups = {};
    private long reported;

    /** {@code clock} orders the rows of a group; without one, their stored order does. */
    Partial(RowFinder finder, List<Measure> measures, @Nullable Column clock) {
        this.finder = finder;
        this.measures = measures;
        this.accumulators = measures.stream()
                .map(measure -> measure.accumulator(finder, clock, arena))
                .toArray(Accumulator<?>[]::new);
    }

    abstract int groupCount();

    /** The groups that the accumulators have room for. */
    int stateCount() {
        return groupCount();
    }

    /** Adds the rows of a block that are in the {@link #selection}. */
    abstract void addSelected(Wave.Morsel block);

    /** Takes in the groups of another thread, which are of the same kind. */
    abstract void merge(Partial other);

    /** Where a block of groups must end for the sake of their keys. */
    abstract int blockEnd(int from);

    abstract Vec[] keys(int from, int to, Arena into);

    abstract List<Accumulator.Result> finish();

    abstract long keyBytes();

    final void add(Wave.Morsel block) {
        if (block.scan().select(block.block(), selection)) {
            addSelected(block);
        }
    }

    /** The bytes that it has taken since it was last asked, on the heap and off it. */
    final long growth() {
        long before = reported;
        reported = bytes();
        return reported - before;
    }

    private long bytes() {
        long bytes = arena.bytes() + keyBytes();
        for (Accumulator<?> accumulator : accumulators) {
            bytes += (long) stateCount() * HEAP_BYTES_PER_STATE + accumulator.extraBytes();
        }
        return bytes;
    }

    /** An array with room for the group of each selected row. */
    final int[] groupsOfRows() {
        if (groups.length < selection.count()) {
            groups = new int[Math.min(Vec.MAX_ROWS, 2 * selection.count())];
        }
        return groups;
    }

    /** Each measure's values, by the accumulators' own numbers for the groups. */
    final Stream<Accumulator.Result> results() {
        return IntStream.range(0, accumulators.length)
                .mapToObj(m -> measures.get(m).givesState()
                        ? ((Tally<?>) accumulators[m]).states()
                        : accumulators[m].finish(stateCount(), arena));
    }

    /** {@code mine} has the group here for each of the other's. */
    final void mergeAccumulators(Partial other, int[] mine) {
        for (int a = 0; a < accumulators.length; a++) {
            accumulators[a].mergeFrom(other.accumulators[a], mine);
        }
    }

    @Override
    public final void close() {
        finder.close();
        arena.close();
    }
}
