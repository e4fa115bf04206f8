package dev.varve.pipeline;

import dev.varve.memory.Arena;
import dev.varve.memory.Shared;
import dev.varve.scan.Selection;
import dev.varve.vector.Coder;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.work.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The wanted rows of some inputs, in stored order. A block that is wanted whole is handed on as it lies in its mapping;
 * the rows of others are copied together. Threads each take a few blocks at a time.
 */
public final class Reading implements Blocks {
    private static final int MORSELS_PER_TASK = 4;

    private final Selector selector;
    private final List<Input> inputs;
    private final List<Column> columns;

    private final Selection[] selections = new Selection[Workers.ALL_CORES.threads()];
    private final Deque<Block> ready = new ArrayDeque<>();
    private @Nullable Wave wave;
    private int nextInput;
    private int nextMorsel;

    private Reading(Selector selector, List<Input> inputs, List<Column> columns) {
        this.selector = selector;
        this.inputs = inputs;
        this.columns = columns;

        Arrays.setAll(selections, worker -> new Selection());
    }

    /** The columns may be stored ones or joined ones. */
    public static Blocks of(Selector selector, List<Input> inputs, List<Column> columns) {
        return Joining.of(
                columns, selector.lookups(), stored -> Cutting.bySpeltSize(new Reading(selector, inputs, stored)));
    }

    /** How many rows are wanted, without reading any column that the condition does not. */
    public static long count(Selector selector, List<Input> inputs) {
        Selection selection = new Selection();
        long count = 0;
        for (int next = 0; next < inputs.size(); ) {
            try (Wave wave = new Wave(selector, inputs, next, List.of())) {
                for (Wave.Morsel morsel : wave.morsels()) {
                    selector.scope().watch().run();
                    count += morsel.scan().select(morsel.block(), selection) ? selection.count() : 0;
                }
                next = wave.end();
            }
        }
        return count;
    }

    @Override
    public @Nullable Block next() {
        while (ready.isEmpty()) {
            if (wave != null && nextMorsel < wave.morsels().size()) {
                readSome(wave.morsels());
            } else if (nextInput < inputs.size()) {
                closeWave();
                wave = new Wave(selector, inputs, nextInput, columns);
                nextInput = wave.end();
                nextMorsel = 0;
            } else {
                return null;
            }
        }
        return ready.remove();
    }

    @Override
    public void close() {
        ready.forEach(Block::close);
        ready.clear();
        closeWave();
    }

    private void closeWave() {
        if (wave != null) {
            wave.close();
            wave = null;
        }
    }

    private void readSome(List<Wave.Morsel> morsels) {
        selector.scope().watch().run();
        List<List<Wave.Morsel>> tasks = new ArrayList<>();
        while (tasks.size() < selections.length && nextMorsel < morsels.size()) {
            int end = Math.min(morsels.size(), nextMorsel + MORSELS_PER_TASK);
            tasks.add(morsels.subList(nextMorsel, end));
            nextMorsel = end;
        }
        List<List<Block>> results =
                Stream.<List<Block>>generate(ArrayList::new).limit(tasks.size()).toList();
        try {
            Workers.ALL_CORES.run(
                    tasks.size(), (worker, task) -> read(tasks.get(task), selections[worker], results.get(task)));
        } finally {
            results.forEach(ready::addAll);
        }
    }

    private void read(List<Wave.Morsel> morsels, Selection selection, List<Block> out) {
        try (Gathering gathering = new Gathering(out)) {
            for (Wave.Morsel morsel : morsels) {
                if (!morsel.scan().select(morsel.block(), selection)) {
                    continue;
                }
                Vec[] vecs = morsel.rows().block(columns, morsel.block());
                if (selection.count() == vecs[0].rows()) {
                    gathering.finish();
                    out.add(lent(morsel, vecs));
                } else if (hasLongSymbols(vecs, selection)) {
                    gathering.finish();
                    out.add(stillCoded(morsel, vecs, selection));
                } else {
                    gathering.add(vecs, selection);
                }
            }
            gathering.finish();
        }
    }

    private Block lent(Wave.Morsel morsel, Vec[] vecs) {
        List<Shared> holds = new ArrayList<>();
        columns.forEach(column -> holds.add(morsel.rows().hold(column, morsel.block())));
        morsel.opened().owner().retain();
        holds.add(morsel.opened().owner());
        return new Block(vecs, Shared.of(holds));
    }

    private static boolean hasLongSymbols(Vec[] vecs, Selection selection) {
        int[] rows = selection.rows();
        int count = selection.count();
        return Arrays.stream(vecs)
                .filter(vec -> vec.isCoded() && !vec.spellsInLessThan(MemoryTable.FULL_BLOCK_BYTES, count))
                .anyMatch(vec -> MemoryTable.blockEnd(0, count, i -> vec.speltBytes(rows[i])) < count);
    }

    private Block stillCoded(Wave.Morsel morsel, Vec[] vecs, Selection selection) {
        try (Block whole = lent(morsel, vecs)) {
            return whole.changed((chosen, arena) -> Arrays.setAll(chosen, c -> {
                VecBuilder builder = vecs[c].isCoded()
                        ? VecBuilder.coded(vecs[c].type(), Coder.unchanged(vecs[c].dictionary()), arena)
                        : VecBuilder.of(vecs[c].type(), arena);
                selection.copy(vecs[c], builder);
                return builder.build();
            }));
        }
    }

    /** Joins the selections from several blocks into one. */
    private final class Gathering implements AutoCloseable {
        private final List<Block> out;
        private Arena arena = new Arena();
        private List<VecBuilder> builders = List.of();

        Gathering(List<Block> out) {
            this.out = out;
        }

        void add(Vec[] vecs, Selection selection) {
            boolean full = !builders.isEmpty()
                    && (builders.get(0).rows() + selection.count() > Vec.MAX_ROWS
                            || arena.bytes() > MemoryTable.FULL_BLOCK_BYTES);
            if (full) {
                finish();
            }
            if (builders.isEmpty()) {
                builders = columns.stream()
                        .map(column -> VecBuilder.plain(column.type(), arena))
                        .toList();
            }
            for (int c = 0; c < vecs.length; c++) {
                builders.get(c).reserve(selection.count());
                selection.copy(vecs[c], builders.get(c));
            }
        }

        void finish() {
            if (!builders.isEmpty()) {
                out.add(new Block(VecBuilder.buildAll(builders), arena));
                arena = new Arena();
                builders = List.of();
            }
        }

        @Override
        public void close() {
            arena.close();
        }
    }
}
