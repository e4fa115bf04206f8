package dev.varve.writedown;

import dev.varve.keys.NewestRows;
import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.schema.Table;
import dev.varve.sort.Sort;
import dev.varve.sort.SortKey;
import dev.varve.store.Source;
import dev.varve.vector.Gather;
import dev.varve.vector.LiveRows;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.RowMask;
import dev.varve.vector.Rows;
import dev.varve.vector.Search;
import dev.varve.vector.Vec;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Plans the segments that hold some rows of one partition in the table's order, with primary keys applied. */
record Sorter(MemoryLimit limit) {
    /**
     * A sort fetches rows from all over its input. With this many, a column stays in the processor's cache; with ten
     * million, it measured several times slower than writing segments of this size and merging them later.
     */
    static final int MOST_ROWS = Gather.MOST_STAGED_BLOCKS * Vec.MAX_ROWS;

    /** Several jobs, oldest first, where the rows are too many to sort at once. */
    List<Job> plan(Table table, List<? extends Source> inputs, Destination destination, long first, long last) {
        return plan(table, inputs, rows -> NewestRows.of(rows, table.keys(), limit), destination, first, last);
    }

    /** For only some of the rows, which must have no key twice. */
    List<Job> plan(
            Table table,
            List<? extends Source> inputs,
            Function<List<Rows>, List<LiveRows>> chooser,
            Destination destination,
            long first,
            long last) {
        List<SortKey> keys = SortKey.ascending(table.shape().sortedBy());
        return Source.withAll(inputs, opened -> {
            List<LiveRows> live = chooser.apply(opened);
            List<Job> jobs = new ArrayList<>();
            for (int i = 0; i < live.size(); i++) {
                LiveRows input = live.get(i);
                for (int from = 0; from < input.rows().blockCount(); ) {
                    int start = input.rows().blockStart(from);
                    int cached = Search.first(
                            from + 1,
                            input.rows().blockCount(),
                            block -> input.rows().blockStart(block + 1) - start > MOST_ROWS);
                    int to = from + Sort.reach(input.slice(from, cached).rows(), 0, keys, limit);
                    int rows = input.slice(from, to).count();
                    if (rows > 0) {
                        Job.Content content = sorted(table, keys, inputs.get(i), input.mask(), from, to);
                        jobs.add(new Job(table, destination, rows, first, last, content));
                    }
                    from = to;
                }
            }
            return jobs;
        });
    }

    private static Job.Content sorted(Table table, List<SortKey> keys, Source source, RowMask mask, int from, int to) {
        return (sink, arena, workers) -> {
            try (Source.Opened opened = source.open()) {
                LiveRows slice = new LiveRows(opened.rows(), mask).slice(from, to);
                LiveRows atHand = source instanceof Source.InMemory ? slice : held(slice, table, arena);
                return sink.write(new Sort(atHand, table.columns(), keys, arena, workers), workers);
            }
        };
    }

    /** A sort fetches rows in any order, so it needs all their blocks at once. */
    private static LiveRows held(LiveRows input, Table table, Arena arena) {
        List<Vec[]> blocks = IntStream.range(0, input.rows().blockCount())
                .mapToObj(block -> table.columns().stream()
                        .map(column -> {
                            arena.onRelease(input.rows().hold(column, block)::close);
                            return input.rows().block(column, block);
                        })
                        .toArray(Vec[]::new))
                .toList();
        return new LiveRows(MemoryRows.of(table.columns(), blocks), input.mask());
    }
}
