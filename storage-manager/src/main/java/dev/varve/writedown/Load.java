package dev.varve.writedown;

import dev.varve.archive.Recording;
import dev.varve.catalog.Partition;
import dev.varve.catalog.Place;
import dev.varve.ingest.UniqueGuard;
import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.schema.Table;
import dev.varve.store.Source;
import dev.varve.vector.MemoryRows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A bulk load: rows go past the journal, straight to their dates, and appear in one commit or not at all. */
public final class Load implements AutoCloseable {
    public enum Mode {
        MERGE,
        /** The dates that the load holds lose all their earlier rows. */
        OVERWRITE
    }

    private final Table table;
    private final History history;
    private final Rewriter rewriter;
    private final Draft draft;
    private final Recording recording;
    private final LoadBuffer buffer;
    private final Map<Partition, List<Piece>> adopted = new TreeMap<>();
    private long rows;

    /** {@code limit} is for the rows that are gathered before a sort. */
    public Load(Table table, History history, MemoryLimit limit, Recording recording) {
        this.recording = recording;
        this.table = table;
        this.history = history;
        this.rewriter = history.rewriter();
        this.draft = rewriter.draft();
        this.buffer = new LoadBuffer(table, limit, rewriter.sorter(), draft, rewriter::scratch);
    }

    /** Copies a valid batch. */
    public void add(MemoryRows batch) {
        recording.add(table, batch);
        rows += batch.rowCount();
        buffer.add(batch);
    }

    /**
     * In place of {@link #add}, takes segments that were written elsewhere. Their files are linked or copied, and stay.
     */
    public void adopt(Shipment shipment, Path folder) {
        shipment.requireFit(table);
        List<Partition> partitions = shipment.items().stream()
                .map(item -> new Partition(table.id(), item.date()))
                .toList();
        List<Place> places = draft.adopt(
                table,
                partitions.stream().map(rewriter::scratch).toList(),
                shipment.items().stream()
                        .map(item -> folder.resolve(item.path()))
                        .toList());
        for (int index = 0; index < places.size(); index++) {
            Piece piece =
                    new Piece(places.get(index), shipment.items().get(index).summary(), 0, 0);
            adopted.computeIfAbsent(partitions.get(index), partition -> new ArrayList<>())
                    .add(piece);
            rows += piece.summary().rows();
            try (Source.Opened opened = draft.source(piece).open()) {
                for (int block = 0;
                        recording.keepsRows() && block < opened.rows().blockCount();
                        block++) {
                    try (Arena arena = new Arena()) {
                        recording.add(table, MemoryRows.copyOf(opened.rows(), table.columns(), block, arena));
                    }
                }
            }
        }
    }

    public long rows() {
        return rows;
    }

    /** False if a load with this id came first. */
    public boolean commit(Mode mode, UniqueGuard guard, @Nullable LoadId id) {
        Map<Partition, List<Piece>> small = new TreeMap<>(buffer.finish());
        Map<Partition, List<Piece>> loaded = new TreeMap<>();
        adopted.forEach(
                (partition, pieces) -> (staysAsItIs(partition, pieces) ? loaded : small).put(partition, pieces));
        loaded.putAll(rewriter.merger(table, draft, rewriter::localTier).merge(small));
        if (mode == Mode.OVERWRITE && !table.partitioned()) {
            loaded.putIfAbsent(new Partition(table.id(), Partition.UNDATED), List.of());
        }
        return (loaded.isEmpty() && id == null)
                || history.commit(table, draft, loaded, small.keySet(), mode, guard, id, recording);
    }

    @Override
    public void close() {
        buffer.close();
        draft.close();
    }

    /** To merge large segments would be to do on one machine the work that many have shared. */
    private boolean staysAsItIs(Partition partition, List<Piece> pieces) {
        Destination destination = rewriter.destination(rewriter.localTier(partition), partition);
        return pieces.stream().allMatch(destination::holds)
                && pieces.stream().mapToLong(piece -> piece.summary().rows()).sum()
                        >= (long) Sorter.MOST_ROWS * pieces.size();
    }
}
