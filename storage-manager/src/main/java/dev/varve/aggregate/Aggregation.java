package dev.varve.aggregate;

import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.pipeline.Block;
import dev.varve.pipeline.Blocks;
import dev.varve.pipeline.Input;
import dev.varve.pipeline.Selector;
import dev.varve.pipeline.Wave;
import dev.varve.store.Source;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.work.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row for each group: its keys, and then its measures. */
public final class Aggregation implements Blocks {
    /** The groups of all queries together may take half the heap. */
    private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 2;

    private static final int SMALL_SHARE = 64;

    private static final AtomicLong ALL_BYTES = new AtomicLong();

    private final Selector selector;
    private final List<Input> inputs;
    private final Grouping grouping;
    private final List<Measure> measures;
    private final @Nullable Partial[] partials = new Partial[Workers.ALL_CORES.threads()];
    private final AtomicLong bytes = new AtomicLong();
    private @Nullable List<Accumulator.Result> results;
    private int nextGroup;

    /** The only input, if its runs are the groups. */
    private Source.@Nullable Opened byRuns;

    public Aggregation(Selector selector, List<Input> inputs, Grouping grouping, List<Measure> measures) {
        this.selector = selector;
        this.inputs = inputs;
        this.grouping = grouping;
        this.measures = measures;
        if (inputs.size() == 1
                && grouping.bucket() == null
                && grouping.columns().size() == 1) {
            try (Source.Opened only = selector.open(inputs.get(0).source())) {
                if (RunPartial.suits(only.rows(), grouping.columns().get(0))) {
                    only.owner().retain();
                    byRuns = only;
                }
            }
        }
    }

    /** Otherwise the groups come in no particular order. */
    public boolean isInKeyOrder() {
        return byRuns != null;
    }

    @Override
    public @Nullable Block next() {
        if (results == null) {
            results = aggregate();
        }
        List<Accumulator.Result> values = results;
        return nextGroup == partial(0).groupCount() ? null : Block.build(arena -> nextBlock(values, arena));
    }

    @Override
    public void close() {
        Arrays.stream(partials).filter(Objects::nonNull).forEach(Partial::close);
        Arrays.fill(partials, null);
        if (byRuns != null) {
            byRuns.close();
            byRuns = null;
        }
        ALL_BYTES.addAndGet(-bytes.getAndSet(0));
    }

    private List<Accumulator.Result> aggregate() {
        List<Column> scanned = Stream.concat(
                        byRuns == null ? grouping.keys().stream() : Stream.empty(),
                        measures.stream().flatMap(Measure::scanned))
                .distinct()
                .toList();
        for (int next = 0; next < inputs.size(); ) {
            try (Wave wave = new Wave(selector, inputs, next, scanned)) {
                Workers.ALL_CORES.run(
                        wave.morsels().size(),
                        (worker, morsel) -> add(partial(worker), wave.morsels().get(morsel)));
                next = wave.end();
            }
        }
        for (int worker = 1; worker < partials.length; worker++) {
            try (Partial other = partials[worker]) {
                partials[worker] = null;
                if (other != null) {
                    partial(0).merge(other);
                    requireFewEnough(partial(0));
                }
            }
        }
        return partial(0).finish();
    }

    private void add(Partial partial, Wave.Morsel morsel) {
        selector.scope().watch().run();
        partial.add(morsel);
        requireFewEnough(partial);
        long grown = partial.growth();
        if (grown == 0) {
            return;
        }
        long own = bytes.addAndGet(grown);
        // A small query is never the one to fail for the sake of others.
        if (ALL_BYTES.addAndGet(grown) > MOST_BYTES && own > MOST_BYTES / SMALL_SHARE) {
            throw Fault.request("the groups or distinct values of the queries now running need more than "
                    + (MOST_BYTES >> 20) + " MiB, which is half the JVM's heap; ask for fewer, or raise -Xmx");
        }
    }

    private void requireFewEnough(Partial partial) {
        if (partial.groupCount() > selector.scope().mostGroups()) {
            throw Fault.request("the query has more than " + selector.scope().mostGroups()
                    + " groups, which is the limit; ask for fewer");
        }
    }

    private Partial partial(int worker) {
        Partial partial = partials[worker];
        if (partial == null) {
            RowFinder finder = new RowFinder(selector, inputs);
            partial = byRuns == null
                    ? new HashedPartial(finder, grouping, measures)
                    : new RunPartial(finder, byRuns.rows(), grouping.columns().get(0), measures);
            partials[worker] = partial;
        }
        return partial;
    }

    private Vec[] nextBlock(List<Accumulator.Result> values, Arena arena) {
        List<VecBuilder> builders = measures.stream()
                .map(measure -> VecBuilder.plain(measure.type(), arena))
                .toList();
        int from = nextGroup;
        int most = partial(0).blockEnd(from);
        builders.forEach(builder -> builder.reserve(most - from));
        long full = arena.bytes() + MemoryTable.FULL_BLOCK_BYTES;
        boolean fixed = builders.stream().allMatch(builder -> builder.type().isWord());
        for (int step = fixed ? most - from : 1; nextGroup < most && arena.bytes() < full; nextGroup += step) {
            for (int m = 0; m < builders.size(); m++) {
                append(values.get(m), nextGroup, nextGroup + step, builders.get(m));
            }
        }
        return Stream.concat(
                        Arrays.stream(partial(0).keys(from, nextGroup, arena)),
                        builders.stream().map(VecBuilder::build))
                .toArray(Vec[]::new);
    }

    private static void append(Accumulator.Result result, int from, int to, VecBuilder into) {
        for (int group = from; group < to; group++) {
            result.append(group, into);
        }
    }
}
