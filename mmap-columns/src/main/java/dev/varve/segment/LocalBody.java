package dev.varve.segment;

import dev.varve.codec.Codec;
import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.packing.PackedBlocks;
import dev.varve.packing.Packing;
import dev.varve.type.ColumnType;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A segment that is a folder of column files, each of which is mapped when it is first needed. */
public final class LocalBody implements SegmentBody {
    /** One mapping holds at most 2 GiB, so a larger file is mapped in windows. */
    static final long WINDOW_BYTES = 1L << 30;

    private final Disk disk;
    private final Path folder;
    private final SegmentMeta meta;
    private final @Nullable Codec codec;
    private final long windowBytes;
    private final AtomicInteger mappingCount;
    private final Map<String, MappedFile> mapped = new ConcurrentHashMap<>();

    /** It adds its mappings to {@code mappingCount} while it has them. */
    public LocalBody(Disk disk, Path folder, Summary summary, AtomicInteger mappingCount) {
        this(disk, folder, summary, mappingCount, WINDOW_BYTES);
    }

    LocalBody(Disk disk, Path folder, Summary summary, AtomicInteger mappingCount, long windowBytes) {
        this.disk = disk;
        this.folder = folder;
        this.meta = readMeta(disk, folder, summary);
        this.codec = meta.format().equals(Summary.ARROW)
                ? null
                : Packing.parse(meta.format()).codec();
        this.windowBytes = windowBytes;
        this.mappingCount = mappingCount;
    }

    /** Checks every byte of every file afresh, and returns what is wrong, a fault for each file. */
    public static List<Fault> verify(Disk disk, Path folder, Summary summary) {
        List<Fault> faults = new ArrayList<>();
        try {
            for (FileMap map : readMeta(disk, folder, summary).files()) {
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
    public SegmentMeta meta() {
        return meta;
    }

    @Override
    public boolean decodes() {
        return codec != null;
    }

    @Override
    public ByteBuffer index(FileMap file, int extent) {
        return mapped.computeIfAbsent(file.name(), name -> {
                    MappedFile opened = new MappedFile(disk, folder, file, windowBytes);
                    mappingCount.addAndGet(opened.mappings());
                    return opened;
                })
                .extent(extent);
    }

    @Override
    public Vec dictionary(SegmentMeta.StoredColumn column, Arena arena) {
        return read(index(column.values(), ColumnFile.DICTIONARY_EXTENT), ColumnType.STRING, null, arena);
    }

    @Override
    public Vec block(
            SegmentMeta.StoredColumn column, int block, @Nullable Vec dictionary, IntPredicate wanted, Arena arena) {
        return read(index(column.values(), ColumnFile.FIRST_BLOCK_EXTENT + block), column.type(), dictionary, arena);
    }

    @Override
    public boolean hasChanged() {
        return mapped.values().stream().anyMatch(MappedFile::hasChanged);
    }

    @Override
    public void close() {
        for (MappedFile file : mapped.values()) {
            mappingCount.addAndGet(-file.mappings());
            file.close();
        }
        mapped.clear();
    }

    private Vec read(ByteBuffer extent, ColumnType type, @Nullable Vec dictionary, Arena arena) {
        return codec == null
                ? IpcMessages.read(extent, type, dictionary)
                : PackedBlocks.unpack(extent, codec, type, dictionary, arena);
    }

    private static SegmentMeta readMeta(Disk disk, Path folder, Summary summary) {
        Path file = folder.resolve(SegmentMeta.FILE_NAME);
        ByteBuffer sealed =
                Folders.readAll(disk, file, Arena.MAX_BYTES).orElseThrow(() -> Fault.corrupt(file, "it is missing"));
        return SegmentMeta.decode(file, sealed, summary.checksum());
    }
}
