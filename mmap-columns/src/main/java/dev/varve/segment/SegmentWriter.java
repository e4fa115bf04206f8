package dev.varve.segment;

import dev.varve.disk.Disk;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.packing.Packing;
import dev.varve.vector.BlockStream;
import dev.varve.vector.Column;
import dev.varve.vector.Runs;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.work.Workers;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes one segment into an existing, empty folder. A synced segment's files and folder are durable afterwards, and
 * the folder's own name is not. After a failure the folder is the caller's to delete.
 */
public final class SegmentWriter implements SegmentSink {
    /** Bounds the open files and the block buffers of a wide table. */
    private static final int COLUMNS_AT_ONCE = 32;

    /** Columns wait for each other after this many rows. */
    private static final int ROWS_PER_STEP = 8 * Vec.MAX_ROWS;

    private final Disk disk;
    private final Path folder;
    private final SegmentId id;
    private final Shape shape;
    private final @Nullable Packing packing;
    private final Durability durability;
    private final Survey survey;
    private final List<ExtentWriter> open = new ArrayList<>();

    /** Without a packing, column files are Arrow IPC files. */
    public SegmentWriter(
            Disk disk, Path folder, SegmentId id, Shape shape, @Nullable Packing packing, Durability durability) {
        this.disk = disk;
        this.folder = folder;
        this.id = id;
        this.shape = shape;
        this.packing = packing;
        this.durability = durability;
        this.survey = new Survey(shape);
    }

    /** In a local {@linkplain Summary#format format}. */
    public static SegmentWriter synced(Disk disk, Path folder, SegmentId id, Shape shape, String format) {
        return new SegmentWriter(
                disk,
                folder,
                id,
                shape,
                format.equals(Summary.ARROW) ? null : Packing.parse(format),
                Durability.SYNCED);
    }

    private record Output(
            Column column,
            VecBuilder builder,
            ColumnFile values,
            @Nullable ExtentWriter filters) {}

    @Override
    public Summary write(BlockStream content, Workers workers) {
        try {
            return writeFiles(content, workers);
        } finally {
            open.forEach(ExtentWriter::close);
        }
    }

    private Summary writeFiles(BlockStream content, Workers workers) {
        List<SegmentMeta.StoredColumn> stored = new ArrayList<>();
        List<Column> columns = shape.columns();
        for (int first = 0; first < columns.size(); first += COLUMNS_AT_ONCE) {
            settle();
            stored.addAll(writeColumns(
                    columns.subList(first, Math.min(columns.size(), first + COLUMNS_AT_ONCE)), content, workers));
        }
        String format = packing == null ? Summary.ARROW : packing.toString();
        SegmentMeta meta =
                survey.meta(id, format, 0, survey.runs().map(this::writeRuns).orElse(null), stored);
        ByteBuffer sealed = meta.encode();
        writeWhole(SegmentMeta.FILE_NAME, List.of(sealed));
        settle();
        if (durability == Durability.SYNCED) {
            disk.syncFolder(folder);
        }
        return survey.summary(
                format,
                sealed,
                sealed.limit()
                        + meta.files().stream().mapToLong(FileMap::length).sum(),
                FileMap.Extent.EMPTY,
                0);
    }

    private List<SegmentMeta.StoredColumn> writeColumns(List<Column> columns, BlockStream content, Workers workers) {
        try (Arena arena = new Arena()) {
            List<Output> outputs = columns.stream()
                    .map(column -> begin(column, content.builder(column, arena), arena))
                    .toList();
            int blockRows = packing == null ? Vec.MAX_ROWS : packing.blockRows();
            content.inSteps(
                    BlockStream.Limit.ofRows(blockRows),
                    ROWS_PER_STEP / blockRows,
                    outputs.size(),
                    workers,
                    (step, column) -> writeBlocks(step, outputs.get(column)),
                    () -> {});
            return outputs.stream()
                    .map(output -> survey.stored(
                            output.column(),
                            output.values().end(),
                            output.filters() == null ? null : output.filters().end()))
                    .toList();
        }
    }

    private Output begin(Column column, VecBuilder builder, Arena arena) {
        ColumnFile values = packing == null
                ? new ArrowColumnFile(id, column, builder.build(), open(ColumnFile.name(column, "arrow")))
                : new ColumnFile.Packed(
                                open(ColumnFile.name(column, packing.algorithm())), packing.codec(), new Buffer(arena))
                        .begin(id, column, builder.build());
        ExtentWriter filters = shape.indexed().contains(column) ? open(ColumnFile.name(column, "bloom")) : null;
        if (filters != null) {
            filters.extent(List.of(ColumnFile.header(id, column)));
        }
        return new Output(column, builder, values, filters);
    }

    private void writeBlocks(List<BlockStream.Recipe> recipes, Output output) {
        VecBuilder builder = output.builder();
        for (BlockStream.Recipe recipe : recipes) {
            builder.clear();
            builder.reserve(recipe.rows());
            recipe.fill(output.column(), builder);
            Vec vec = builder.build();
            output.values().block(vec);
            survey.see(output.column(), vec);
            if (output.filters() != null) {
                output.filters().extent(List.of(BloomFilter.of(vec)));
            }
        }
    }

    private FileMap writeRuns(Runs runs) {
        Column lead = shape.sortedBy().get(0);
        return writeWhole(ColumnFile.name(lead, "runs"), List.of(ColumnFile.header(id, lead), runs.entries()));
    }

    private FileMap writeWhole(String name, List<ByteBuffer> extents) {
        ExtentWriter file = open(name);
        extents.forEach(extent -> file.extent(List.of(extent)));
        return file.end();
    }

    /** Waits for the syncs of all open files together, and closes them. */
    private void settle() {
        open.forEach(ExtentWriter::awaitSync);
        open.forEach(ExtentWriter::close);
        open.clear();
    }

    private ExtentWriter open(String name) {
        ExtentWriter file = new ExtentWriter(disk, folder, name, durability);
        open.add(file);
        return file;
    }
}
