package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.pipeline.Wave;
import java.util.Arrays;

/** Counts rows, null or not, and so reads no column. */
final class Count extends Tally<Count> {
    private long[] counts = {};

    Count() {
        super(1);
    }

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
    void save(int group, long[] state) {
        state[0] = counts[group];
    }

    @Override
    void absorb(int group, long[] state) {
        counts[group] += state[0];
    }

    @Override
    Result finish(int groups, Arena arena) {
        return (group, into) -> into.appendWord(counts[group]);
    }
}
