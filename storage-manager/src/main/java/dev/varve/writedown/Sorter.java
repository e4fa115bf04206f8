package dev.varve.writedown;

import dev.varve.keys.NewestRows;
import dev.varve.memory.MemoryLimit;
import dev.varve.schema.Table;
import dev.varve.sort.Sort;
import dev.varve.sort.SortKey;
import dev.varve.store.Source;
import dev.varve.vector.LiveRows;
import dev.varve.vector.RowMask;
import java.util.ArrayList;
import java.util.List;

/** Plans the segments that hold some rows of one partition in the table's order, with primary keys applied. */
record Sorter(MemoryLimit limit) {
    /** Usually one job; several, oldest first, where the rows are too many to sort at once. */
    List<Job> plan(Table table, List<? extends Source> inputs, Destination destination, long first, long last) {
        List<SortKey> keys = SortKey.ascending(table.shape().sortedBy());
        return Source.withAll(inputs, opened -> {
            List<LiveRows> live = NewestRows.of(opened, table.keys(), limit);
            List<Job> jobs = new ArrayList<>();
            for (int i = 0; i < live.size(); i++) {
                LiveRows input = live.get(i);
                for (int from = 0; from < input.rows().blockCount(); ) {
                    int to = Sort.reach(input.rows(), from, keys, limit);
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
        return (writer, arena, workers) -> {
            try (Source.Opened opened = source.open()) {
                LiveRows slice = new LiveRows(opened.rows(), mask).slice(from, to);
                return writer.write(new Sort(slice, table.columns(), keys, arena, workers), workers);
            }
        };
    }
}
