package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.vector.Column;
import java.util.Arrays;

/** {@code prd}, {@code all} and {@code any}: each folds a group's values into one number. Zero is false. */
final class Fold extends Pairwise<Fold> {
    private final AggregateFunction function;
    private double[] folded = {};

    Fold(AggregateFunction function, Column column) {
        super(column, column, 1);
        this.function = function;
    }

    @Override
    void resize(int groups) {
        int before = folded.length;
        folded = Arrays.copyOf(folded, groups);
        Arrays.fill(folded, before, groups, function == AggregateFunction.ANY ? 0 : 1);
    }

    @Override
    void add(int group, double value, double same) {
        folded[group] = switch (function) {
            case ALL -> value == 0 ? 0 : folded[group];
            case ANY -> value != 0 ? 1 : folded[group];
            default -> folded[group] * value;
        };
    }

    @Override
    void save(int group, long[] state) {
        state[0] = Double.doubleToRawLongBits(folded[group]);
    }

    @Override
    void absorb(int group, long[] state) {
        double value = Double.longBitsToDouble(state[0]);
        add(group, value, value);
    }

    @Override
    Result finish(int groups, Arena arena) {
        return function == AggregateFunction.PRD
                ? (group, into) -> into.appendNumber(folded[group])
                : (group, into) -> into.appendWord((long) folded[group]);
    }
}
