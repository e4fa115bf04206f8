package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.vector.Column;
import java.util.Arrays;

/** {@code prd}, {@code all} and {@code any}: each folds a group's values into one number. Zero is false. */
final class Fold extends Pairwise<Fold> {
    private final AggregateFunction function;
    private double[] folded = {};

    Fold(AggregateFunction function, Column column) {
        super(column, column);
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
    void merge(Fold other, int[] groups) {
        for (int group = 0; group < groups.length; group++) {
            add(groups[group], other.folded[group], other.folded[group]);
        }
    }

    @Override
    Result finish(int groups, Arena arena) {
        return function == AggregateFunction.PRD
                ? (group, into) -> into.appendNumber(folded[group])
                : (group, into) -> into.appendWord((long) folded[group]);
    }
}
