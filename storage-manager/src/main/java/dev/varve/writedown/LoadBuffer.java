package dev.varve.writedown;

import dev.varve.catalog.Partition;
import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.schema.Table;
import dev.varve.store.Source;
import dev.varve.stream.DatedRows;
import dev.varve.vector.MemoryRows;
import dev.varve.work.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Gathers rows in memory, and sorts them into segments each time that is full. */
final class LoadBuffer implements AutoCloseable {
    private static final long ENOUGH_ROWS =
            (long) Sorter.MOST_ROWS * Workers.ALL_CORES.withSpare().threads();

    private final Table table;
    private final MemoryLimit limit;
    private final Sorter sorter;
    private final Workshop workshop;
    private final Function<Partition, Destination> scratch;
    private final Map<Partition, List<Piece>> written = new TreeMap<>();
    private Arena arena = new Arena();
    private DatedRows gathered;

    LoadBuffer(
            Table table,
            MemoryLimit limit,
            Sorter sorter,
            Workshop workshop,
            Function<Partition, Destination> scratch) {
        this.table = table;
        this.limit = limit;
        this.sorter = sorter;
        this.workshop = workshop;
        this.scratch = scratch;
        this.gathered = new DatedRows(table, arena);
    }

    /** Copies a valid batch. */
    void add(MemoryRows batch) {
        gathered.append(batch);
        // Waiting for more than a whole segment for each thread would only take more memory, and no fewer segments.
        if (!limit.fits(arena.bytes(), gathered.heapBytes())
                || gathered.rowCount() >= Math.max(1, gathered.dateCount()) * ENOUGH_ROWS) {
            spill();
        }
    }

    /** Each partition's segments, oldest first. */
    Map<Partition, List<Piece>> finish() {
        spill();
        return written;
    }

    @Override
    public void close() {
        arena.close();
    }

    private void spill() {
        Map<Partition, List<Job>> jobs = new TreeMap<>();
        gathered.view().forEach((partition, parts) -> {
            List<Source.InMemory> sources =
                    parts.stream().map(part -> new Source.InMemory(part, arena)).toList();
            jobs.put(partition, sorter.plan(table, sources, scratch.apply(partition), 0, 0));
        });
        workshop.write(jobs)
                .forEach((partition, pieces) -> written.computeIfAbsent(partition, p -> new ArrayList<>())
                        .addAll(pieces));
        arena.close();
        arena = new Arena();
        gathered = new DatedRows(table, arena);
    }
}
