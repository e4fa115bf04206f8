package dev.varve.pipeline;

import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.segment.Durability;
import dev.varve.segment.Segment;
import dev.varve.segment.SegmentId;
import dev.varve.segment.SegmentRows;
import dev.varve.segment.SegmentWriter;
import dev.varve.segment.Shape;
import dev.varve.sort.Merge;
import dev.varve.sort.SortKey;
import dev.varve.vector.BlockStream;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.work.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Sorted runs of a result that does not fit in memory, as segments in a temporary folder that goes with them. */
final class Spills implements AutoCloseable {
    private static final UUID NO_DATABASE = new UUID(0, 0);

    private final Disk disk;
    private final List<Column> columns;
    private final List<SegmentRows> runs = new ArrayList<>();
    private @Nullable Path folder;

    Spills(Disk disk, List<Column> columns) {
        this.disk = disk;
        this.columns = columns;
    }

    boolean isEmpty() {
        return runs.isEmpty();
    }

    void add(BlockStream sorted) {
        if (folder == null) {
            folder = disk.createScratch();
        }
        Path path = folder.resolve(Integer.toString(runs.size()));
        disk.createFolder(path);
        Shape shape = new Shape(columns, List.of(), null, Set.of());
        SegmentWriter writer =
                new SegmentWriter(disk, path, new SegmentId(NO_DATABASE, runs.size()), shape, null, Durability.SCRATCH);
        runs.add(Segment.open(disk, path, writer.write(sorted, Workers.ALL_CORES)));
        if (runs.size() > Merge.fanIn(columns)
                || Merge.reach(runs, columns, new MemoryLimit(Long.MAX_VALUE)) < runs.size()) {
            throw Fault.request("the result is too large to sort; ask for fewer rows, or raise sortLimitGB");
        }
    }

    BlockStream merged(List<SortKey> keys, Arena arena) {
        return new Merge(runs.stream().map(LiveRows::all).toList(), columns, keys, arena, Workers.ALL_CORES);
    }

    @Override
    public void close() {
        runs.forEach(SegmentRows::close);
        runs.clear();
        if (folder != null) {
            Folders.deleteTree(disk, folder);
        }
    }
}
