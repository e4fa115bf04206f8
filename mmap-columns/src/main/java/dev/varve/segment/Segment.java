package dev.varve.segment;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.memory.Shared;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Arrangement;
import dev.varve.vector.Column;
import dev.varve.vector.Rows;
import dev.varve.vector.Runs;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * An open segment. A file is mapped when it is first needed, and stays so until the last holder closes the segment; no
 * vector may be used after that. Thread-safe.
 */
public final class Segment extends Shared implements Rows {
    /** One mapping holds at most 2 GiB, so a larger file is mapped in windows. */
    static final long WINDOW_BYTES = 1L << 30;

    private final Disk disk;
    private final Path folder;
    private final SegmentMeta meta;
    private final long windowBytes;
    private final int[] blockStarts;
    private final @Nullable ColumnReader[] byId;
    private final Map<String, MappedFile> mapped = new HashMap<>();
    private final AtomicInteger mappingCount;
    private volatile @Nullable Arrangement arrangement;

    Segment(Disk disk, Path folder, int checksum, long windowBytes, AtomicInteger mappingCount) {
        this.disk = disk;
        this.folder = folder;
        this.meta = SegmentMeta.read(disk, folder, checksum);
        this.windowBytes = windowBytes;
        this.mappingCount = mappingCount;
        this.blockStarts =
                meta.blockStarts().stream().mapToInt(Integer::intValue).toArray();
        int lastId = meta.columns().stream()
                .mapToInt(SegmentMeta.StoredColumn::id)
                .max()
                .orElse(0);
        this.byId = new ColumnReader[lastId + 1];
        meta.columns().forEach(column -> byId[column.id()] = new ColumnReader(column));
    }

    /** Opens a segment outside any cache. */
    public static Segment open(Disk disk, Path folder, Summary summary) {
        return new Segment(disk, folder, summary.checksum(), WINDOW_BYTES, new AtomicInteger());
    }

    /** Checks every byte of every file afresh, and returns what is wrong, a fault for each file. */
    public static List<Fault> verify(Disk disk, Path folder, Summary summary) {
        List<Fault> faults = new ArrayList<>();
        try {
            for (FileMap map :
                    SegmentMeta.read(disk, folder, summary.checksum()).files()) {
                try (MappedFile file = new MappedFile(disk, folder, map, WINDOW_BYTES)) {
                    file.checkAll();
                } catch (Fault fault) {
                    faults.add(fault);
                }
            }
        } catch (Fault fault) {
            faults.add(fault);
        }
        return faults;
    }

    @Override
    public int blockCount() {
        return blockStarts.length - 1;
    }

    @Override
    public int blockStart(int block) {
        return blockStarts[block];
    }

    @Override
    public Vec block(Column column, int block) {
        ColumnReader reader = reader(column);
        return reader == null ? Vec.nulls(column.type(), blockRows(block)) : reader.block(block);
    }

    @Override
    public Vec dictionary(Column column) {
        ColumnReader reader = reader(column);
        return reader == null ? Rows.super.dictionary(column) : reader.dictionary();
    }

    @Override
    public Stats stats(Column column, int block) {
        ColumnReader reader = reader(column);
        return reader == null
                ? Stats.allNull(blockRows(block))
                : reader.stored.stats().get(block);
    }

    @Override
    public boolean hasSortedDictionary(Column column) {
        return true;
    }

    @Override
    public boolean hasOneRowPerKey() {
        return true;
    }

    @Override
    public Optional<LongPredicate> filter(Column column, int block) {
        ColumnReader reader = reader(column);
        FileMap filters = reader == null ? null : reader.stored.filters();
        if (filters == null) {
            return Optional.empty();
        }
        ByteBuffer filter = file(filters).extent(1 + block);
        return Optional.of(hash -> BloomFilter.mayHold(filter, hash));
    }

    @Override
    public Arrangement arrangement() {
        Arrangement known = arrangement;
        if (known == null) {
            FileMap runs = meta.runs();
            known = new Arrangement(
                    meta.sortedBy(), runs == null ? null : new Runs(file(runs).extent(1)), meta.timeAscends());
            arrangement = known;
        }
        return known;
    }

    @Override
    protected synchronized void release() {
        for (MappedFile file : mapped.values()) {
            mappingCount.addAndGet(-file.mappings());
            file.close();
        }
        mapped.clear();
    }

    private @Nullable ColumnReader reader(Column column) {
        return column.id() < byId.length ? byId[column.id()] : null;
    }

    private synchronized MappedFile file(FileMap map) {
        return mapped.computeIfAbsent(map.name(), name -> {
            MappedFile file = new MappedFile(disk, folder, map, windowBytes);
            mappingCount.addAndGet(file.mappings());
            return file;
        });
    }

    private final class ColumnReader {
        final SegmentMeta.StoredColumn stored;

        /** Threads race to fill this harmlessly, since a vector's fields are final. */
        private final @Nullable Vec[] blocks = new Vec[blockCount()];

        private @Nullable Vec dictionary;

        ColumnReader(SegmentMeta.StoredColumn stored) {
            this.stored = stored;
        }

        Vec block(int block) {
            Vec vec = blocks[block];
            if (vec == null) {
                ByteBuffer message = file(stored.values()).extent(ColumnWriter.FIRST_BLOCK_EXTENT + block);
                vec = IpcMessages.read(
                        message, stored.type(), stored.type().layout() == Layout.CODED ? dictionary() : null);
                blocks[block] = vec;
            }
            return vec;
        }

        synchronized Vec dictionary() {
            if (dictionary == null) {
                ByteBuffer message = file(stored.values()).extent(ColumnWriter.DICTIONARY_EXTENT);
                dictionary = IpcMessages.read(message, ColumnType.STRING, null);
            }
            return dictionary;
        }
    }
}
