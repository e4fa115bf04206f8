package dev.varve.writedown;

import dev.varve.archive.Recording;
import dev.varve.catalog.Partition;
import dev.varve.ingest.UniqueGuard;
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
import org.jspecify.annotations.Nullable;

/**
 * A bulk load: rows go past the journal, straight to their dates, and appear in one commit or not at all. They are
 * gathered in memory, sorted into segments each time that is full, and merged at the end if there was more than one.
 */
public final class Load implements AutoCloseable {
    public enum Mode {
        MERGE,
        /** The dates that the load holds lose all their earlier rows. */
        OVERWRITE
    }

    private static final long ENOUGH_ROWS =
            (long) Sorter.MOST_ROWS * Workers.ALL_CORES.withSpare().threads();

    private final Table table;
    private final History history;
    private final Rewriter rewriter;
    private final MemoryLimit limit;
    private final Draft draft;
    private final Recording recording;
    private final Map<Partition, List<Piece>> written = new TreeMap<>();
    private Arena arena = new Arena();
    private DatedRows gathered;
    private long rows;

    /** {@code limit} is for the rows that are gathered before a sort. */
    public Load(Table table, History history, MemoryLimit limit, Recording recording) {
        this.recording = recording;
        this.table = table;
        this.history = history;
        this.limit = limit;
        this.rewriter = history.rewriter();
        this.draft = rewriter.draft();
        this.gathered = new DatedRows(table, arena);
    }

    /** Copies a valid batch. */
    public void add(MemoryRows batch) {
        recording.add(table, batch);
        rows += batch.rowCount();
        gathered.append(batch);
        // Waiting for more than a whole segment for each thread would only take more memory, and no fewer segments.
        if (!limit.fits(arena.bytes(), gathered.heapBytes())
                || gathered.rowCount() >= Math.max(1, gathered.dateCount()) * ENOUGH_ROWS) {
            spill();
        }
    }

    public long rows() {
        return rows;
    }

    /** False if a load with this id came first. */
    public boolean commit(Mode mode, UniqueGuard guard, @Nullable LoadId id) {
        spill();
        Map<Partition, List<Piece>> loaded =
                new TreeMap<>(rewriter.merger(table, draft, rewriter::localTier).merge(written));
        if (mode == Mode.OVERWRITE && !table.partitioned()) {
            loaded.putIfAbsent(new Partition(table.id(), Partition.UNDATED), List.of());
        }
        return (loaded.isEmpty() && id == null) || history.commit(table, draft, loaded, mode, guard, id, recording);
    }

    @Override
    public void close() {
        arena.close();
        draft.close();
    }

    private void spill() {
        Map<Partition, List<Job>> jobs = new TreeMap<>();
        gathered.view().forEach((partition, parts) -> {
            List<Source.InMemory> sources =
                    parts.stream().map(part -> new Source.InMemory(part, arena)).toList();
            jobs.put(partition, rewriter.sorter().plan(table, sources, rewriter.scratch(partition), 0, 0));
        });
        draft.write(jobs)
                .forEach((partition, pieces) -> written.computeIfAbsent(partition, p -> new ArrayList<>())
                        .addAll(pieces));
        arena.close();
        arena = new Arena();
        gathered = new DatedRows(table, arena);
    }
}
