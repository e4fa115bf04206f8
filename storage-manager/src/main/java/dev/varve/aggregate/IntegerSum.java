package dev.varve.aggregate;

import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.pipeline.Wave;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import java.util.Arrays;

/** An exact sum. It counts how often it wraps, so whether it overflows does not depend on the order of the rows. */
final class IntegerSum extends Accumulator<IntegerSum> {
    private final Column column;
    private long[] sums = {};
    private long[] wraps = {};

    IntegerSum(Column column) {
        this.column = column;
    }

    @Override
    void resize(int groups) {
        sums = Arrays.copyOf(sums, groups);
        wraps = Arrays.copyOf(wraps, groups);
    }

    /** Neither half of a block's values can overflow when summed apart. */
    @Override
    void addSpan(Wave.Morsel block, int group, int from, int to) {
        Vec values = vec(block, column);
        long low = 0;
        long high = 0;
        for (int row = from; row < to; row++) {
            long value = values.integer(row);
            low += value & 0xFFFFFFFFL;
            high += value >> 32;
        }
        add(group, low);
        add(group, high << 32);
        wraps[group] += (high + (1L << 31)) >> 32;
    }

    @Override
    void addRows(Wave.Morsel block, int[] rows, int[] groups, int count) {
        Vec values = vec(block, column);
        for (int i = 0; i < count; i++) {
            add(groups[i], values.integer(rows[i]));
        }
    }

    @Override
    void merge(IntegerSum other, int[] groups) {
        for (int group = 0; group < groups.length; group++) {
            add(groups[group], other.sums[group]);
            wraps[groups[group]] += other.wraps[group];
        }
    }

    @Override
    Result finish(int groups, Arena arena) {
        if (Arrays.stream(wraps).anyMatch(count -> count != 0)) {
            throw Fault.request("the sum of '" + column.name() + "' does not fit 64 bits");
        }
        return (group, into) -> into.appendWord(sums[group]);
    }

    private void add(int group, long value) {
        long sum = sums[group] + value;
        if (((sums[group] ^ sum) & (value ^ sum)) < 0) {
            wraps[group] += Long.signum(value);
        }
        sums[group] = sum;
    }
}
