package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.pipeline.Wave;
import dev.varve.vector.Column;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.util.Arrays;

/** {@code min} and {@code max} of booleans, numbers and times. A maximum is the minimum of the complements. */
final class WordExtreme extends Accumulator<WordExtreme> {
    private final Column column;
    private final long flip;
    private long[] least = {};
    private boolean[] seen = {};

    WordExtreme(AggregateFunction function, Column column) {
        this.column = column;
        this.flip = function == AggregateFunction.MAX ? -1 : 0;
    }

    @Override
    void resize(int groups) {
        int before = least.length;
        least = Arrays.copyOf(least, groups);
        seen = Arrays.copyOf(seen, groups);
        Arrays.fill(least, before, groups, Long.MAX_VALUE);
    }

    @Override
    void addSpan(Wave.Morsel block, int group, int from, int to) {
        Stats stats = Stats.of(vec(block, column), from, to);
        if (stats.nulls() < to - from) {
            offer(group, (flip == 0 ? stats.min() : stats.max()) ^ flip);
        }
    }

    @Override
    void addRows(Wave.Morsel block, int[] rows, int[] groups, int count) {
        Vec values = vec(block, column);
        for (int i = 0; i < count; i++) {
            if (!values.isNull(rows[i])) {
                offer(groups[i], values.word(rows[i]) ^ flip);
            }
        }
    }

    @Override
    void merge(WordExtreme other, int[] groups) {
        for (int group = 0; group < groups.length; group++) {
            if (other.seen[group]) {
                offer(groups[group], other.least[group]);
            }
        }
    }

    @Override
    Result finish(int groups, Arena arena) {
        return (group, into) -> {
            if (seen[group]) {
                into.appendWord(least[group] ^ flip);
            } else {
                into.appendNull();
            }
        };
    }

    private void offer(int group, long word) {
        least[group] = Math.min(least[group], word);
        seen[group] = true;
    }
}
