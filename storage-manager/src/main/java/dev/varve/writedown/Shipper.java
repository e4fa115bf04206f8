package dev.varve.writedown;

import dev.varve.catalog.Partition;
import dev.varve.catalog.Place;
import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.schema.Table;
import dev.varve.segment.LocalBody;
import dev.varve.segment.SegmentCache;
import dev.varve.segment.SegmentId;
import dev.varve.segment.SegmentSink;
import dev.varve.segment.SegmentWriter;
import dev.varve.segment.Summary;
import dev.varve.store.Segments;
import dev.varve.store.Source;
import dev.varve.vector.MemoryRows;
import dev.varve.work.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/**
 * Writes some of a {@link Shipment}'s segments, one for each date, without the database. It uses only its caller's
 * thread.
 */
public final class Shipper implements AutoCloseable {
    private static final UUID NO_STORE = new UUID(0, 0);

    private final Disk disk;
    private final Table table;
    private final Path folder;
    private final MemoryLimit limit;
    private final Destination scratch = new Destination(NO_STORE, "", Summary.ARROW);
    private final Destination destination;
    private final Segments segments;
    private final Workshop workshop = new Bench();
    private final LoadBuffer buffer;

    /** It stands for a database's id in the segments' own. */
    private final UUID id = UUID.randomUUID();

    private long written;

    /** Makes a folder of its own in the shipment's. {@code format} is that of the tier that the segments are for. */
    public Shipper(Disk disk, Path shipment, Table table, String format, MemoryLimit limit) {
        if (!disk.isFolder(shipment)) {
            throw new Fault(
                    Fault.Kind.IO,
                    shipment + " is not there: its job has ended, or this machine does not share that file system");
        }
        this.disk = disk;
        this.table = table;
        this.folder = shipment.resolve(id.toString());
        this.limit = limit;
        this.destination = new Destination(NO_STORE, "", format);
        disk.createFolder(folder);
        this.segments = new Segments(
                new SegmentCache(SegmentCache.MOST_MAPPINGS),
                (place, summary, mappings) -> new LocalBody(disk, folder.resolve(place.path()), summary, mappings));
        this.buffer = new LoadBuffer(table, limit, new Sorter(limit), workshop, partition -> scratch);
    }

    /** Copies a valid batch. */
    public void add(MemoryRows batch) {
        buffer.add(batch);
    }

    /** The segments are durable on return. */
    public List<Shipment.Item> finish() {
        List<Shipment.Item> items = new ArrayList<>();
        Set<String> unwanted = new HashSet<>();
        Map<Partition, List<Piece>> merged = new Merger(
                        table, workshop, partition -> scratch, partition -> destination, limit)
                .merge(buffer.finish());
        unwanted.addAll(disk.list(folder));
        merged.forEach((partition, pieces) -> pieces.forEach(piece -> {
            unwanted.remove(piece.place().path());
            items.add(
                    new Shipment.Item(partition.date(), id + "/" + piece.place().path(), piece.summary()));
        }));
        for (String name : unwanted) {
            segments.cache().forget(new Place(NO_STORE, name));
            Folders.deleteTree(disk, folder.resolve(name));
        }
        disk.syncFolder(folder);
        disk.syncFolder(Folders.parent(folder));
        return items;
    }

    /** Deletes all that it has written. */
    public void discard() {
        Folders.deleteTree(disk, folder);
    }

    @Override
    public void close() {
        buffer.close();
        segments.cache().close();
    }

    private final class Bench implements Workshop {
        @Override
        public <K> Map<K, List<Piece>> write(Map<K, List<Job>> jobsByKey) {
            Map<K, List<Piece>> pieces = new LinkedHashMap<>();
            jobsByKey.forEach((key, jobs) ->
                    pieces.put(key, jobs.stream().map(this::write).toList()));
            return pieces;
        }

        @Override
        public Source source(Piece piece) {
            return segments.source(piece.place(), piece.summary());
        }

        private Piece write(Job job) {
            Place place = new Place(NO_STORE, Long.toString(written));
            disk.createFolder(folder.resolve(place.path()));
            SegmentSink sink = SegmentWriter.synced(
                    disk,
                    folder.resolve(place.path()),
                    new SegmentId(id, written++),
                    table.shape(),
                    job.destination().format());
            try (Arena arena = new Arena()) {
                return new Piece(place, job.content().writeWith(sink, arena, Workers.CALLER), 0, 0);
            }
        }
    }
}
