package dev.varve.query;

import dev.varve.pipeline.Input;
import dev.varve.pipeline.Selector;
import dev.varve.pipeline.Wave;
import dev.varve.scan.Condition;
import dev.varve.scan.Ranges;
import dev.varve.scan.Selection;
import dev.varve.vector.Column;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.PriorityQueue;

/**
 * Narrows a query for a date's first or last few rows to their times. It visits the blocks in the order of their
 * statistics, reads only the times and what the filters need, and stops at the first block that could not have a better
 * row.
 */
final class TimeBound {
    /** With fewer rows than this for each that is kept, most blocks would be read anyway. */
    private static final int LEAST_ROWS_PER_KEPT = Vec.MAX_ROWS / 4;

    private final Column time;
    private final int wanted;

    /** Turns a time into a rank, which is lower the more it is wanted, and back. */
    private final long flip;

    private final PriorityQueue<Long> worstFirst = new PriorityQueue<>(Comparator.reverseOrder());
    private final Selection selection = new Selection();

    /** No row of this rank or above is needed. */
    private long bar = Long.MAX_VALUE;

    private TimeBound(Column time, long keep) {
        this.time = time;
        this.wanted = Math.toIntExact(Math.abs(keep));
        this.flip = keep < 0 ? -1 : 0;
    }

    /** {@code keep} is the number of first rows, or if negative of last. */
    static Selector narrow(Selector selector, List<Input> inputs, long keep) {
        Column time = selector.table().time();
        long rows =
                inputs.stream().mapToLong(input -> input.source().rowCount()).sum();
        if (time == null
                || !selector.table().partitioned()
                || keep == 0
                || rows / LEAST_ROWS_PER_KEPT < Math.abs(keep)) {
            return selector;
        }
        return selector.and(new Condition.InRanges(time, new TimeBound(time, keep).find(selector, inputs)));
    }

    private Ranges find(Selector selector, List<Input> inputs) {
        for (int next = 0; next < inputs.size(); ) {
            try (Wave wave = new Wave(selector, inputs, next, List.of())) {
                for (Wave.Morsel block : wave.morsels().stream()
                        .sorted(Comparator.comparingLong(this::bestRank))
                        .toList()) {
                    if (bestRank(block) < bar) {
                        selector.scope().watch().run();
                        visit(block);
                    }
                }
                next = wave.end();
            }
        }
        LongSummaryStatistics times =
                worstFirst.stream().mapToLong(rank -> rank ^ flip).summaryStatistics();
        return worstFirst.isEmpty() ? Ranges.NONE : Ranges.of(times.getMin(), times.getMax());
    }

    private long bestRank(Wave.Morsel block) {
        Stats stats = block.rows().stats(time, block.block());
        return Math.min(stats.min() ^ flip, stats.max() ^ flip);
    }

    /** Times mostly rise, so the last rows are looked for from the end. */
    private void visit(Wave.Morsel block) {
        if (!block.scan().select(block.block(), selection)) {
            return;
        }
        Vec times = block.rows().block(time, block.block());
        int[] rows = selection.rows();
        for (int i = 0, count = selection.count(); i < count; i++) {
            long rank = times.integer(rows[flip == 0 ? i : count - 1 - i]) ^ flip;
            if (rank < bar) {
                worstFirst.add(rank);
                if (worstFirst.size() > wanted) {
                    worstFirst.remove();
                }
                bar = worstFirst.size() == wanted ? worstFirst.element() : bar;
            }
        }
    }
}
