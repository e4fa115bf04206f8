package dev.varve.segment;

import dev.varve.disk.Disk;
import dev.varve.memory.Arena;
import dev.varve.type.Layout;
import dev.varve.vector.BlockStream;
import dev.varve.vector.Column;
import dev.varve.vector.Runs;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.work.Workers;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Writes one segment into an existing, empty folder. After a failure the folder is the caller's to delete. */
public final class SegmentWriter {
    /** Bounds the open files and the block buffers of a wide table. */
    private static final int COLUMNS_AT_ONCE = 32;

    /** Columns wait for each other after this many blocks. */
    private static final int BLOCKS_PER_STEP = 8;

    private final Disk disk;
    private final Path folder;
    private final SegmentId id;
    private final Shape shape;
    private final Durability durability;
    private final RunFinder runFinder = new RunFinder();
    private final Descents descents = new Descents();
    private final List<ExtentWriter> open = new ArrayList<>();
    private final List<Integer> blockStarts = new ArrayList<>();

    public SegmentWriter(Disk disk, Path folder, SegmentId id, Shape shape, Durability durability) {
        this.disk = disk;
        this.folder = folder;
        this.id = id;
        this.shape = shape;
        this.durability = durability;
    }

    /**
     * Writes at least one row, which must come in the shape's order. A synced segment's files and folder are durable on
     * return; the folder's own name is not.
     */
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
            List<Column> some = columns.subList(first, Math.min(columns.size(), first + COLUMNS_AT_ONCE));
            settle();
            stored.addAll(writeColumns(some, content, workers));
        }
        Runs runs = leadHasWords() ? runFinder.runs().orElse(null) : null;
        SegmentMeta meta = new SegmentMeta(
                id,
                List.copyOf(blockStarts),
                shape.sortedBy().stream().map(Column::id).toList(),
                shape.time() != null && descents.onlyAtStartsOf(runs),
                runs == null ? null : writeRuns(runs),
                stored);
        ByteBuffer sealed = meta.encode();
        writeWhole(SegmentMeta.FILE_NAME, List.of(sealed));
        settle();
        if (durability == Durability.SYNCED) {
            disk.syncFolder(folder);
        }
        return summary(meta, sealed);
    }

    private List<SegmentMeta.StoredColumn> writeColumns(List<Column> columns, BlockStream content, Workers workers) {
        try (Arena arena = new Arena()) {
            List<VecBuilder> builders = new ArrayList<>();
            List<ColumnWriter> writers = new ArrayList<>();
            for (Column column : columns) {
                VecBuilder builder = content.builder(column, arena);
                builders.add(builder);
                ExtentWriter values = open(ColumnWriter.fileName(column, "arrow"));
                ExtentWriter filters =
                        shape.indexed().contains(column) ? open(ColumnWriter.fileName(column, "bloom")) : null;
                writers.add(new ColumnWriter(id, column, builder.build(), values, filters));
            }
            blockStarts.clear();
            blockStarts.add(0);
            Iterator<BlockStream.Recipe> recipes = content.recipes();
            for (List<BlockStream.Recipe> step = nextStep(recipes); !step.isEmpty(); ) {
                List<BlockStream.Recipe> current = step;
                List<BlockStream.Recipe> next = new ArrayList<>();
                // Task 0 plans the next step while the others write this one.
                workers.run(columns.size() + 1, (worker, task) -> {
                    if (task == 0) {
                        next.addAll(nextStep(recipes));
                    } else {
                        writeBlocks(current, columns.get(task - 1), builders.get(task - 1), writers.get(task - 1));
                    }
                });
                step = next;
            }
            return writers.stream().map(ColumnWriter::end).toList();
        }
    }

    private List<BlockStream.Recipe> nextStep(Iterator<BlockStream.Recipe> recipes) {
        List<BlockStream.Recipe> step = new ArrayList<>();
        while (step.size() < BLOCKS_PER_STEP && recipes.hasNext()) {
            BlockStream.Recipe recipe = recipes.next();
            step.add(recipe);
            blockStarts.add(Math.addExact(blockStarts.get(blockStarts.size() - 1), recipe.rows()));
        }
        return step;
    }

    private void writeBlocks(List<BlockStream.Recipe> recipes, Column column, VecBuilder builder, ColumnWriter writer) {
        for (BlockStream.Recipe recipe : recipes) {
            builder.clear();
            builder.reserve(recipe.rows());
            recipe.fill(column, builder);
            Vec vec = builder.build();
            writer.block(vec);
            if (leadHasWords() && column.equals(shape.sortedBy().get(0))) {
                runFinder.block(vec);
            }
            if (column.equals(shape.time())) {
                descents.block(vec);
            }
        }
    }

    private boolean leadHasWords() {
        if (shape.sortedBy().isEmpty()) {
            return false;
        }
        Column lead = shape.sortedBy().get(0);
        return !lead.equals(shape.time())
                && (lead.type().isWord() || lead.type().layout() == Layout.CODED);
    }

    private FileMap writeRuns(Runs runs) {
        Column lead = shape.sortedBy().get(0);
        return writeWhole(
                ColumnWriter.fileName(lead, "runs"), List.of(ColumnWriter.indexHeader(id, lead), runs.entries()));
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

    private Summary summary(SegmentMeta meta, ByteBuffer sealed) {
        Column time = shape.time();
        Stats times = time == null
                ? Stats.NO_ROWS
                : meta.columns().get(shape.columns().indexOf(time)).stats().stream()
                        .reduce(Stats.NO_ROWS, Stats::plus);
        return new Summary(
                blockStarts.get(blockStarts.size() - 1),
                sealed.limit()
                        + meta.files().stream().mapToLong(FileMap::length).sum(),
                times.min(),
                times.max(),
                SegmentMeta.checksum(sealed));
    }
}
