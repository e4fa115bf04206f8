package dev.varve.aggregate;

import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.pipeline.Wave;
import dev.varve.vector.Chunk;
import dev.varve.vector.Column;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.util.Arrays;

/** An exact sum. It counts how often it wraps, so whether it overflows does not depend on the order of the rows. */
final class IntegerSum extends Tally<IntegerSum> {
    /** A chunk of values below this cannot overflow. */
    private static final long SMALL = Long.MAX_VALUE / Chunk.ROWS;

    private final Column column;
    private long[] sums = {};
    private long[] wraps = {};

    IntegerSum(Column column) {
        super(2);
        this.column = column;
    }

    @Override
    void resize(int groups) {
        sums = Arrays.copyOf(sums, groups);
        wraps = Arrays.copyOf(wraps, groups);
    }

    @Override
    void addSpan(Wave.Morsel block, int group, int from, int to) {
        Vec values = vec(block, column);
        Stats stats = block.rows().stats(column, block.block());
        boolean small = stats.min() > -SMALL && stats.max() < SMALL;
        Chunk chunk = Chunk.ofThread();
        for (int first = from; first < to; first += Chunk.ROWS) {
            int count = Math.min(Chunk.ROWS, to - first);
            long[] words = chunk.words(values, first, count);
            if (small) {
                add(group, sum(words, count));
            } else {
                for (int i = 0; i < count; i++) {
                    add(group, words[i]);
                }
            }
        }
    }

    private static long sum(long[] words, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += words[i];
        }
        return sum;
    }

    @Override
    void addRows(Wave.Morsel block, int[] rows, int[] groups, int count) {
        Vec values = vec(block, column);
        for (int i = 0; i < count; i++) {
            add(groups[i], values.integer(rows[i]));
        }
    }

    @Override
    void save(int group, long[] state) {
        state[0] = sums[group];
        state[1] = wraps[group];
    }

    @Override
    void absorb(int group, long[] state) {
        add(group, state[0]);
        wraps[group] += state[1];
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
