package dev.varve.formats.kdb;

import dev.varve.arrow.ArrowExport;
import dev.varve.memory.Arena;
import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.VectorLoader;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A table's rows as batches. Small parts share a batch. Each batch has the types of its parts, which may differ from
 * one to the next, so take the root anew after each.
 */
public final class KdbReader extends ArrowReader {
    /** Columns are read this many rows at a time, so that a batch of long values can end soon. */
    private static final int STRIDE = 1024;

    private static final long BATCH_BYTES = 32 << 20;

    /** A part's place, and the row of all that would be its first. */
    private record Origin(Supplier<String> place, long firstRow) {}

    private final Parts parts;
    private final Mapping mapping;
    private final DoubleConsumer progress;
    private final NavigableMap<Long, Origin> origins = new TreeMap<>();
    private Arena partMemory = new Arena();
    private List<Mapping.Feed> feeds = List.of();
    private @Nullable VectorSchemaRoot batch;
    private long partRows;
    private long leftInPart;
    private long rows;

    KdbReader(Parts parts, Mapping mapping, DoubleConsumer progress, BufferAllocator allocator) {
        super(allocator);
        this.progress = progress;
        this.parts = parts;
        this.mapping = mapping;
    }

    @Override
    public boolean loadNextBatch() {
        closeBatch();
        origins.headMap(Objects.requireNonNullElse(origins.floorKey(rows), 0L)).clear();
        if (!hasRows()) {
            return false;
        }
        try (Arena arena = new Arena()) {
            List<ColumnType> types = types();
            List<VecBuilder> builders =
                    types.stream().map(type -> VecBuilder.plain(type, arena)).toList();
            for (int filled = 0;
                    filled < Vec.MAX_ROWS && arena.bytes() < BATCH_BYTES && hasRows() && types().equals(types); ) {
                int count = (int) Math.min(leftInPart, Math.min(STRIDE, Vec.MAX_ROWS - filled));
                for (int c = 0; c < builders.size(); c++) {
                    feeds.get(c).next().accept(builders.get(c), count);
                }
                filled += count;
                rows += count;
                leftInPart -= count;
            }
            batch = VectorSchemaRoot.create(schema(types), allocator);
            try (ArrowRecordBatch lent = ArrowExport.lend(VecBuilder.buildAll(builders), arena, allocator)) {
                new VectorLoader(batch).load(lent);
            }
        }
        progress.accept(parts.fraction(1 - (double) leftInPart / partRows));
        return true;
    }

    @Override
    public VectorSchemaRoot getVectorSchemaRoot() throws IOException {
        return batch == null ? super.getVectorSchemaRoot() : batch;
    }

    /** Where a row of the last batch came from; without one, where that batch starts. */
    public String place(OptionalLong row) {
        Origin origin = (row.isEmpty() ? origins.firstEntry() : origins.floorEntry(row.getAsLong())).getValue();
        return origin.place().get() + (row.isEmpty() ? "" : ", row " + (row.getAsLong() - origin.firstRow()));
    }

    @Override
    public long bytesRead() {
        return 0;
    }

    @Override
    public void close() {
        closeBatch();
        try {
            super.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    protected void closeReadSource() {
        partMemory.close();
    }

    @Override
    protected Schema readSchema() {
        return schema(mapping.columns().stream().map(Column::type).toList());
    }

    private boolean hasRows() {
        while (leftInPart == 0) {
            partMemory.close();
            partMemory = new Arena();
            Part part = parts.next(partMemory);
            if (part == null) {
                return false;
            }
            if (part.rows() > 0) {
                feeds = mapping.feeds(part);
                partRows = part.rows();
                leftInPart = partRows;
                origins.put(rows, new Origin(part.place(), rows));
            }
        }
        return true;
    }

    private List<ColumnType> types() {
        return feeds.stream().map(Mapping.Feed::type).toList();
    }

    private Schema schema(List<ColumnType> types) {
        return new Schema(IntStream.range(0, types.size())
                .mapToObj(c -> ArrowTypes.field(mapping.columns().get(c).name(), types.get(c)))
                .toList());
    }

    private void closeBatch() {
        if (batch != null) {
            batch.close();
            batch = null;
        }
    }
}
