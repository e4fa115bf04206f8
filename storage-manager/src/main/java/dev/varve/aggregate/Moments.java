package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.vector.Column;
import java.util.Arrays;

/**
 * Variances, deviations, covariances and correlation. It keeps means and sums of products about the mean, by Welford's
 * update and Chan's merge, since sums of squares would cancel for prices that move little.
 */
final class Moments extends Pairwise<Moments> {
    private static final int COUNT = 0;
    private static final int MEAN_X = 1;
    private static final int MEAN_Y = 2;
    private static final int XX = 3;
    private static final int YY = 4;
    private static final int XY = 5;
    private static final int FIELDS = 6;

    private final AggregateFunction function;
    private double[] state = {};

    /** A function of one column is given it twice. */
    Moments(AggregateFunction function, Column x, Column y) {
        super(x, y, FIELDS);
        this.function = function;
    }

    @Override
    void resize(int groups) {
        state = Arrays.copyOf(state, Math.multiplyExact(groups, FIELDS));
    }

    @Override
    void add(int group, double x, double y) {
        join(group * FIELDS, 1, x, y);
    }

    @Override
    void save(int group, long[] words) {
        for (int field = 0; field < FIELDS; field++) {
            words[field] = Double.doubleToRawLongBits(state[group * FIELDS + field]);
        }
    }

    @Override
    void absorb(int group, long[] words) {
        double count = Double.longBitsToDouble(words[COUNT]);
        if (count > 0) {
            join(group * FIELDS, count, Double.longBitsToDouble(words[MEAN_X]), Double.longBitsToDouble(words[MEAN_Y]));
            for (int product = XX; product <= XY; product++) {
                state[group * FIELDS + product] += Double.longBitsToDouble(words[product]);
            }
        }
    }

    @Override
    Result finish(int groups, Arena arena) {
        return (group, into) -> into.appendNumber(value(group * FIELDS));
    }

    /** Joins {@code count} rows that all lie at one point. */
    private void join(int at, double count, double x, double y) {
        double total = state[at + COUNT] + count;
        double dx = x - state[at + MEAN_X];
        double dy = y - state[at + MEAN_Y];
        double share = count / total;
        double weight = state[at + COUNT] * share;
        state[at + COUNT] = total;
        state[at + MEAN_X] += dx * share;
        state[at + MEAN_Y] += dy * share;
        state[at + XX] += weight * dx * dx;
        state[at + YY] += weight * dy * dy;
        state[at + XY] += weight * dx * dy;
    }

    /** With an infinite value there is no answer, whichever of NaN and infinity the order of the rows led to. */
    private double value(int at) {
        if (!Double.isFinite(state[at + MEAN_X]) || !Double.isFinite(state[at + MEAN_Y])) {
            return Double.NaN;
        }
        double population = state[at + XY] / state[at + COUNT];
        double sample = state[at + COUNT] < 2 ? Double.NaN : state[at + XY] / (state[at + COUNT] - 1);
        return switch (function) {
            case VAR, COV -> population;
            case SVAR, SCOV -> sample;
            case DEV -> Math.sqrt(population);
            case SDEV -> Math.sqrt(sample);
            default -> state[at + XY] / (Math.sqrt(state[at + XX]) * Math.sqrt(state[at + YY]));
        };
    }
}
