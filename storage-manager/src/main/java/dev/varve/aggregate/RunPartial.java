package dev.varve.aggregate;

import static java.util.Objects.requireNonNull;

import dev.varve.memory.Arena;
import dev.varve.pipeline.Wave;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Rows;
import dev.varve.vector.Runs;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.util.List;

/**
 * For one segment that is grouped by its first sort column. The runs of that are the groups, so no key is read, hashed
 * or sorted.
 */
final class RunPartial extends Partial {
    /** Every run has a state in each accumulator, whether or not it has wanted rows. */
    private static final int MOST_RUNS = 1 << 16;

    private final Rows rows;
    private final Column key;
    private final Runs runs;
    private final boolean[] seen;
    private int count;

    /** The runs that have rows, once it has finished. */
    private int[] present = {};

    /** The rows are those of the only input, and stay open. */
    RunPartial(RowFinder finder, Rows rows, Column key, List<Measure> measures) {
        super(
                finder,
                measures,
                finder.table().isSorted(rows) && rows.arrangement().timeAscends()
                        ? null
                        : finder.table().time());
        this.rows = rows;
        this.key = key;
        this.runs = requireNonNull(rows.arrangement().runs());
        this.seen = new boolean[runs.count()];
        for (Accumulator<?> accumulator : accumulators) {
            accumulator.resize(seen.length);
        }
    }

    static boolean suits(Rows rows, Column key) {
        Runs runs = rows.arrangement().runs();
        return runs != null && runs.count() <= MOST_RUNS && rows.arrangement().leadsWith(key);
    }

    @Override
    int groupCount() {
        return count;
    }

    @Override
    int stateCount() {
        return seen.length;
    }

    @Override
    long keyBytes() {
        return seen.length;
    }

    @Override
    void addSelected(Wave.Morsel block) {
        int base = rows.blockStart(block.block());
        if (!selection.hasSpans()) {
            addRows(block, base);
            return;
        }
        int run = runs.runOf(base + selection.from(0));
        for (int span = 0; span < selection.spanCount(); span++) {
            for (int from = selection.from(span), to; from < selection.to(span); from = to) {
                run = reach(run, base + from);
                to = Math.min(selection.to(span), runs.end(run) - base);
                for (Accumulator<?> accumulator : accumulators) {
                    accumulator.addSpan(block, run, from, to);
                }
            }
        }
    }

    @Override
    void merge(Partial other) {
        boolean[] theirs = ((RunPartial) other).seen;
        int[] same = new int[seen.length];
        for (int run = 0; run < seen.length; run++) {
            same[run] = run;
            if (theirs[run]) {
                see(run);
            }
        }
        mergeAccumulators(other, same);
    }

    @Override
    List<Accumulator.Result> finish() {
        present = new int[count];
        for (int run = 0, group = 0; group < count; run++) {
            present[group] = run;
            group += seen[run] ? 1 : 0;
        }
        return results()
                .<Accumulator.Result>map(byRun -> (group, into) -> byRun.append(present[group], into))
                .toList();
    }

    @Override
    int blockEnd(int from) {
        if (key.type().isWord()
                || rows.dictionary(key).variableBytes(0, rows.dictionary(key).rows()) < MemoryTable.FULL_BLOCK_BYTES) {
            return count;
        }
        Vec text = rows.dictionary(key);
        return MemoryTable.blockEnd(
                from, count, group -> present[group] == 0 ? 0 : text.length((int) runs.word(present[group])));
    }

    @Override
    Vec[] keys(int from, int to, Arena into) {
        VecBuilder keys = VecBuilder.plain(key.type(), into);
        keys.reserve(to - from);
        for (int group = from, end; group < to; group = end) {
            long word = runs.word(present[group]);
            end = group + 1;
            if (present[group] == 0) {
                keys.appendNull();
            } else if (key.type().isWord()) {
                keys.appendWord(word);
            } else {
                while (end < to && runs.word(present[end]) == word + end - group) {
                    end++;
                }
                keys.append(rows.dictionary(key), (int) word, (int) word + end - group);
            }
        }
        return new Vec[] {keys.build()};
    }

    private void addRows(Wave.Morsel block, int base) {
        int[] chosen = selection.rows();
        int[] groups = groupsOfRows();
        for (int i = 0, run = runs.runOf(base + chosen[0]); i < selection.count(); ) {
            run = reach(run, base + chosen[i]);
            for (int end = runs.end(run) - base; i < selection.count() && chosen[i] < end; i++) {
                groups[i] = run;
            }
        }
        for (Accumulator<?> accumulator : accumulators) {
            accumulator.addRows(block, chosen, groups, selection.count());
        }
    }

    /** The run, from one on, that holds a wanted row. */
    private int reach(int from, int row) {
        int run = from;
        while (runs.end(run) <= row) {
            run++;
        }
        see(run);
        return run;
    }

    private void see(int run) {
        count += seen[run] ? 0 : 1;
        seen[run] = true;
    }
}
