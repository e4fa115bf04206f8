package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.pipeline.Wave;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/** {@code sum} and {@code avg} in double precision. Null slots hold zero, so only the count looks at validity. */
final class FloatSum extends Tally<FloatSum> {
    private final AggregateFunction function;
    private final Column column;
    private double[] sums = {};
    private long[] counts = {};

    FloatSum(AggregateFunction function, Column column) {
        super(2);
        this.function = function;
        this.column = column;
    }

    @Override
    void resize(int groups) {
        sums = Arrays.copyOf(sums, groups);
        counts = Arrays.copyOf(counts, groups);
    }

    @Override
    void addSpan(Wave.Morsel block, int group, int from, int to) {
        Vec values = vec(block, column);
        sums[group] += sum(values, from, to);
        counts[group] += to - from;
        if (values.validity() != null && function == AggregateFunction.AVG) {
            for (int row = from; row < to; row++) {
                counts[group] -= values.isNull(row) ? 1 : 0;
            }
        }
    }

    @Override
    void addRows(Wave.Morsel block, int[] rows, int[] groups, int count) {
        Vec values = vec(block, column);
        for (int i = 0; i < count; i++) {
            sums[groups[i]] += values.number(rows[i]);
            counts[groups[i]] += values.isNull(rows[i]) ? 0 : 1;
        }
    }

    @Override
    void save(int group, long[] state) {
        state[0] = Double.doubleToRawLongBits(sums[group]);
        state[1] = counts[group];
    }

    @Override
    void absorb(int group, long[] state) {
        sums[group] += Double.longBitsToDouble(state[0]);
        counts[group] += state[1];
    }

    @Override
    Result finish(int groups, Arena arena) {
        return (group, into) -> into.appendNumber(
                function == AggregateFunction.SUM ? sums[group] : sums[group] / (double) counts[group]);
    }

    private static double sum(Vec values, int from, int to) {
        int quarter = values.type() == ColumnType.FLOAT ? (to - from) / 4 : 0;
        double sum =
                quarter == 0 ? 0 : sumQuarters(values.values().asDoubleBuffer().slice(from, 4 * quarter));
        for (int row = from + 4 * quarter; row < to; row++) {
            sum += values.number(row);
        }
        return sum;
    }

    /**
     * Four sums at once, since one would wait for each addition before it began the next. They read four places, since
     * the processor fetches ahead only to the end of a page.
     */
    private static double sumQuarters(DoubleBuffer doubles) {
        int quarter = doubles.limit() / 4;
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int row = 0; row < quarter; row++) {
            a += doubles.get(row);
            b += doubles.get(row + quarter);
            c += doubles.get(row + 2 * quarter);
            d += doubles.get(row + 3 * quarter);
        }
        return (a + b) + (c + d);
    }
}
