package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.vector.Column;
import java.util.Arrays;

/** {@code wsum} and {@code wavg}. The weights come first, as in q. */
final class Weighted extends Pairwise<Weighted> {
    private final AggregateFunction function;
    private double[] products = {};
    private double[] weights = {};

    Weighted(AggregateFunction function, Column weight, Column value) {
        super(weight, value, 2);
        this.function = function;
    }

    @Override
    void resize(int groups) {
        products = Arrays.copyOf(products, groups);
        weights = Arrays.copyOf(weights, groups);
    }

    @Override
    void add(int group, double weight, double value) {
        products[group] += weight * value;
        weights[group] += weight;
    }

    @Override
    void save(int group, long[] state) {
        state[0] = Double.doubleToRawLongBits(products[group]);
        state[1] = Double.doubleToRawLongBits(weights[group]);
    }

    @Override
    void absorb(int group, long[] state) {
        products[group] += Double.longBitsToDouble(state[0]);
        weights[group] += Double.longBitsToDouble(state[1]);
    }

    @Override
    Result finish(int groups, Arena arena) {
        if (function == AggregateFunction.WSUM) {
            return (group, into) -> into.appendNumber(products[group]);
        }
        return (group, into) -> into.appendNumber(weights[group] == 0 ? Double.NaN : products[group] / weights[group]);
    }
}
