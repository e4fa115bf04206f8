package dev.varve.spark;

import dev.varve.catalog.Place;
import dev.varve.disk.Decoder;
import dev.varve.disk.Disk;
import dev.varve.disk.Encoder;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import dev.varve.journal.Entry;
import dev.varve.memory.Arena;
import dev.varve.policy.Store;
import dev.varve.schema.Table;
import dev.varve.segment.LocalBody;
import dev.varve.segment.SegmentCache;
import dev.varve.segment.Summary;
import dev.varve.store.Segments;
import dev.varve.store.Source;
import dev.varve.stream.DatedRows;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.connector.read.InputPartition;
import org.jspecify.annotations.Nullable;

/** What one task reads: some rows of one date, oldest first. */
record Slice(List<Slice.Origin> origins) implements InputPartition {
    /** Where some of them are. */
    sealed interface Origin extends Serializable {
        /** They last as long as the arena. */
        List<? extends Source> open(Table table, Map<String, String> variables, Arena arena);
    }

    /** With no service, {@code bucket} is a local tier's folder. */
    record Segment(
            Store.@Nullable Service service, String bucket, String prefix, UUID store, String path, byte[] summary)
            implements Origin {
        static Segment of(Store location, Source.Stored stored) {
            byte[] summary = Encoder.bytesOf(stored.summary()::encode);
            Place place = stored.place();
            return location instanceof Store.Remote remote
                    ? new Segment(
                            remote.service(), remote.bucket(), remote.prefix(), place.store(), place.path(), summary)
                    : new Segment(
                            null, ((Store.Local) location).path().toString(), "", place.store(), place.path(), summary);
        }

        @Override
        public List<? extends Source> open(Table table, Map<String, String> variables, Arena arena) {
            Disk disk = new LocalDisk();
            if (service == null && !disk.isFolder(Path.of(bucket))) {
                throw new Fault(
                        Fault.Kind.IO,
                        "this executor has no folder " + bucket
                                + "; mount it at that path, or leave its tier out with the option tiers");
            }
            SegmentCache cache = new SegmentCache(SegmentCache.MOST_MAPPINGS);
            arena.onRelease(cache::close);
            Segments segments = new Segments(
                    cache,
                    (place, known, mappings) -> service == null
                            ? new LocalBody(disk, Path.of(bucket, path), known, mappings)
                            : Clients.of(Options.environment(variables))
                                    .at(new Store.Remote(service, bucket, prefix))
                                    .open(place, known));
            return List.of(segments.source(
                    new Place(store, path), Summary.decode(new Decoder(path, ByteBuffer.wrap(summary)))));
        }
    }

    /** See {@link Streamed}. */
    record Entries(Broadcast<byte[][]> entries) implements Origin {
        @Override
        public List<? extends Source> open(Table table, Map<String, String> variables, Arena arena) {
            DatedRows rows = new DatedRows(table, arena);
            for (byte[] entry : entries.value()) {
                try (Arena scratch = new Arena()) {
                    rows.append(Entry.decode(
                                    "the driver's rows",
                                    scratch.allocate(entry.length).put(0, entry))
                            .parts()
                            .get(0)
                            .rows());
                }
            }
            return rows.view().values().stream()
                    .flatMap(List::stream)
                    .map(part -> new Source.InMemory(part, arena))
                    .toList();
        }
    }
}
