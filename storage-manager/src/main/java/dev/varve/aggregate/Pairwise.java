package dev.varve.aggregate;

import dev.varve.pipeline.Wave;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;

/** A function that takes one or two numbers from each row, and skips rows in which either is null. */
abstract class Pairwise<A extends Pairwise<A>> extends Tally<A> {
    private final Column first;
    private final Column second;

    Pairwise(Column first, Column second, int wordsPerGroup) {
        super(wordsPerGroup);
        this.first = first;
        this.second = second;
    }

    abstract void add(int group, double x, double y);

    @Override
    final void addSpan(Wave.Morsel block, int group, int from, int to) {
        Vec xs = vec(block, first);
        Vec ys = vec(block, second);
        for (int row = from; row < to; row++) {
            add(group, xs, ys, row);
        }
    }

    @Override
    final void addRows(Wave.Morsel block, int[] rows, int[] groups, int count) {
        Vec xs = vec(block, first);
        Vec ys = vec(block, second);
        for (int i = 0; i < count; i++) {
            add(groups[i], xs, ys, rows[i]);
        }
    }

    private void add(int group, Vec xs, Vec ys, int row) {
        if (!xs.isNull(row) && !ys.isNull(row)) {
            add(group, xs.number(row), ys.number(row));
        }
    }
}
