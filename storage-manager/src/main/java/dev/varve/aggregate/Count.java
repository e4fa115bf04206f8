package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.pipeline.Wave;
import java.util.Arrays;

/** Counts rows, null or not, and so reads no column. */
final class Count extends Accumulator<Count> {
    private long[] counts = {};

    @Override
    void resize(int groups) {
        counts = Arrays.copyOf(counts, groups);
    }

    void add(int group, int rows) {
        counts[group] += rows;
    }

    @Override
    void addSpan(Wave.Morsel block, int group, int from, int to) {
        add(group, to - from);
    }

    @Override
    void addRows(Wave.Morsel block, int[] rows, int[] groups, int count) {
        for (int i = 0; i < count; i++) {
            counts[groups[i]]++;
        }
    }

    @Override
    void merge(Count other, int[] groups) {
        for (int group = 0; group < groups.length; group++) {
            counts[groups[group]] += other.counts[group];
        }
    }

    @Override
    Result finish(int groups, Arena arena) {
        return (group, into) -> into.appendWord(counts[group]);
    }
}
