package dev.varve.segment;

import static java.util.Objects.requireNonNull;

import dev.varve.disk.Disk;
import dev.varve.memory.Arena;
import dev.varve.memory.Shared;
import dev.varve.type.Layout;
import dev.varve.vector.Arrangement;
import dev.varve.vector.Column;
import dev.varve.vector.Runs;
import dev.varve.vector.Vec;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** An open segment. No vector from it may be used after its last holder has closed it. Thread-safe. */
public final class Segment extends Shared {
    /** Decoded dictionaries count against the cache as a mapping for each this many bytes. */
    private static final int BYTES_PER_MAPPING = 16 << 10;

    private final SegmentBody body;
    private final SegmentMeta meta;
    private final int[] blockStarts;
    private final @Nullable ColumnReader[] byId;
    private final Arena dictionaries = new Arena();
    private final AtomicInteger weight;
    private final AtomicInteger ownWeight = new AtomicInteger();
    private volatile @Nullable Arrangement arrangement;

    /** Takes over the body. What it holds in memory is added to {@code weight}. */
    public Segment(SegmentBody body, AtomicInteger weight) {
        this.body = body;
        this.meta = body.meta();
        this.weight = weight;
        this.blockStarts =
                meta.blockStarts().stream().mapToInt(Integer::intValue).toArray();
        int lastId = meta.columns().stream()
                .mapToInt(SegmentMeta.StoredColumn::id)
                .max()
                .orElse(0);
        this.byId = new ColumnReader[lastId + 1];
        meta.columns().forEach(column -> byId[column.id()] = new ColumnReader(column));
        weigh(64L * blockStarts.length * meta.columns().size());
    }

    /** Opens a local segment outside any cache. */
    public static SegmentRows open(Disk disk, Path folder, Summary summary) {
        AtomicInteger uncounted = new AtomicInteger();
        return new SegmentRows(new Segment(new LocalBody(disk, folder, summary, uncounted), uncounted));
    }

    SegmentBody body() {
        return body;
    }

    int[] blockStarts() {
        return blockStarts;
    }

    /** Null for a column that was added after the segment was written. */
    @Nullable
    ColumnReader reader(Column column) {
        return column.id() < byId.length ? byId[column.id()] : null;
    }

    Arrangement arrangement() {
        Arrangement known = arrangement;
        if (known == null) {
            FileMap file = meta.runs();
            Runs runs = file == null ? null : new Runs(body.index(file, 1));
            weigh(runs == null || runs.entries().isDirect() ? 0 : runs.entries().limit());
            known = new Arrangement(
                    meta.sortedBy(),
                    meta.sortedBy().isEmpty()
                            ? null
                            : requireNonNull(byId[meta.sortedBy().get(0)])
                                    .stored
                                    .type(),
                    runs,
                    meta.timeAscends());
            arrangement = known;
        }
        return known;
    }

    @Override
    protected void release() {
        weight.addAndGet(-ownWeight.get());
        dictionaries.close();
        body.close();
    }

    private void weigh(long bytes) {
        ownWeight.addAndGet((int) (bytes / BYTES_PER_MAPPING));
        weight.addAndGet((int) (bytes / BYTES_PER_MAPPING));
    }

    final class ColumnReader {
        final SegmentMeta.StoredColumn stored;

        /** Threads race to fill this harmlessly, since a vector's fields are final. */
        private final @Nullable Vec[] mapped = new Vec[body.decodes() ? 0 : blockStarts.length];

        private volatile @Nullable Vec dictionary;

        ColumnReader(SegmentMeta.StoredColumn stored) {
            this.stored = stored;
        }

        /** For a body that does not decode. */
        Vec mapped(int block) {
            Vec vec = mapped[block];
            if (vec == null) {
                vec = read(block, other -> false, dictionaries);
                mapped[block] = vec;
            }
            return vec;
        }

        Vec read(int block, IntPredicate wanted, Arena arena) {
            return body.block(
                    stored, block, stored.type().layout() == Layout.CODED ? dictionary() : null, wanted, arena);
        }

        Vec dictionary() {
            Vec known = dictionary;
            return known != null ? known : readDictionary();
        }

        private synchronized Vec readDictionary() {
            Vec known = dictionary;
            if (known == null) {
                known = body.dictionary(stored, dictionaries);
                weigh(body.decodes() ? known.offset(known.rows()) + (long) Integer.BYTES * known.rows() : 0);
                dictionary = known;
            }
            return known;
        }
    }
}
