package dev.varve.scan;

import dev.varve.vector.Arrangement;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.vector.RowMask;
import dev.varve.vector.Rows;
import dev.varve.vector.Runs;
import dev.varve.vector.Search;
import dev.varve.vector.Vec;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Selects from the blocks of one input, for any number of threads. A block is first judged by its statistics and Bloom
 * filters. A test of the leading sort column is then answered by the run index or by binary search, and one of time by
 * binary search within each run. Only the tests that remain read every value.
 */
public final class Scan {
    private final Rows rows;
    private final RowMask mask;
    private final @Nullable Runs runs;
    private final @Nullable RangeSieve lead;
    private final @Nullable RangeSieve time;
    private final Sieve rest;

    public Scan(LiveRows input, Condition condition, @Nullable Column timeColumn) {
        this.rows = input.rows();
        this.mask = input.mask();
        Arrangement arrangement = rows.arrangement();
        this.runs = arrangement.runs();
        List<Sieve> sieves = new ArrayList<>(
                condition.conjuncts().map(part -> Sieve.of(part, rows)).toList());
        this.lead = extract(sieves, arrangement::leadsWith);
        this.time = extract(sieves, column -> arrangement.timeAscends() && column.equals(timeColumn));
        this.rest = new Sieve.Every(sieves);
    }

    /** The blocks that statistics and Bloom filters do not rule out. */
    public int[] candidates() {
        return IntStream.range(0, rows.blockCount())
                .filter(block -> judge(lead, block) != Sieve.Verdict.NONE
                        && judge(time, block) != Sieve.Verdict.NONE
                        && rest.judge(block) != Sieve.Verdict.NONE)
                .toArray();
    }

    /** Selects from one of the {@link #candidates}. False if no row is chosen. */
    public boolean select(int block, Selection into) {
        into.clear();
        RangeSieve byLead = judge(lead, block) == Sieve.Verdict.SOME ? lead : null;
        RangeSieve byTime = judge(time, block) == Sieve.Verdict.SOME ? time : null;
        Spans timed = byTime == null ? into::addSpan : (from, to) -> narrow(byTime, block, from, to, into::addSpan);
        if (runs != null && (byLead != null || byTime != null)) {
            selectRuns(runs, byLead, block, timed);
        } else if (byLead != null) {
            narrow(byLead, block, 0, rows.blockRows(block), timed);
        } else {
            timed.add(0, rows.blockRows(block));
        }
        if (into.count() > 0 && (rest.judge(block) == Sieve.Verdict.SOME || mask.block(block) != null)) {
            into.refine(block, mask.block(block), rest);
        }
        return into.count() > 0;
    }

    private void selectRuns(Runs index, @Nullable RangeSieve byLead, int block, Spans out) {
        int base = rows.blockStart(block);
        int end = rows.blockStart(block + 1);
        for (int run = index.runOf(base); run < index.count() && index.start(run) < end; run++) {
            if (byLead == null || (run > 0 && byLead.ranges().contains(index.word(run)))) {
                out.add(Math.max(index.start(run), base) - base, Math.min(index.end(run), end) - base);
            }
        }
    }

    /** Finds the rows that pass, among some in which the sieve's column ascends. */
    private void narrow(RangeSieve sieve, int block, int from, int to, Spans out) {
        Vec vec = rows.block(sieve.column(), block);
        Ranges ranges = sieve.ranges();
        int at = vec.validity() == null ? from : Search.first(from, to, row -> !vec.isNull(row));
        while (at < to) {
            int range = ranges.firstReaching(vec.word(at));
            if (range == ranges.count()) {
                return;
            }
            int start = Search.first(at, to, row -> vec.word(row) >= ranges.low(range));
            at = Search.first(start, to, row -> vec.word(row) > ranges.high(range));
            out.add(start, at);
        }
    }

    private static Sieve.Verdict judge(@Nullable Sieve sieve, int block) {
        return sieve == null ? Sieve.Verdict.ALL : sieve.judge(block);
    }

    /** Removes the range tests of a column from the list, and returns them as one. */
    private @Nullable RangeSieve extract(List<Sieve> sieves, Predicate<Column> wanted) {
        RangeSieve all = null;
        for (Iterator<Sieve> each = sieves.iterator(); each.hasNext(); ) {
            if (each.next() instanceof RangeSieve one && wanted.test(one.column())) {
                each.remove();
                all = all == null
                        ? one
                        : new RangeSieve(rows, one.column(), one.ranges().intersect(all.ranges()));
            }
        }
        return all;
    }

    @FunctionalInterface
    private interface Spans {
        void add(int from, int to);
    }
}
