package dev.varve.aggregate;

import static java.util.Objects.requireNonNull;

import dev.varve.keys.KeyIndex;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.pipeline.Wave;
import dev.varve.type.ColumnType;
import dev.varve.vector.Arrangement;
import dev.varve.vector.Column;
import dev.varve.vector.Runs;
import dev.varve.vector.Search;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds groups by hashing their keys. Where a segment's order makes whole spans of rows belong to one group, the key
 * is looked up once for each span, and the accumulators run over it in tight loops. Otherwise each row is looked up.
 */
final class HashedPartial extends Partial {
    private final Grouping grouping;
    private final List<Column> keys;
    private final KeyIndex index;
    private final KeyIndex.Probe probe;
    private final long heapBytesPerKey;
    private final @Nullable Buckets buckets;
    private final Buffer bucketStarts = new Buffer(arena);

    /** Otherwise a span may cross runs, which is faster where they are short. */
    private final boolean needsRuns;

    private int capacity;

    HashedPartial(RowFinder finder, Grouping grouping, List<Measure> measures) {
        super(finder, measures, finder.table().time());
        this.grouping = grouping;
        this.keys = grouping.keys();
        List<ColumnType> types = keys.stream().map(Column::type).toList();
        this.index = new KeyIndex(types, arena);
        this.probe = index.probe();
        this.heapBytesPerKey = KeyIndex.heapBytesPerKey(types);
        this.buckets = grouping.bucket() == null ? null : new Buckets(grouping.bucket());
        this.needsRuns = !keys.isEmpty() || Arrays.stream(accumulators).anyMatch(Edge.class::isInstance);
        makeRoom();
    }

    @Override
    int groupCount() {
        return keys.isEmpty() ? 1 : index.size();
    }

    @Override
    long keyBytes() {
        return groupCount() * heapBytesPerKey;
    }

    @Override
    void addSelected(Wave.Morsel block) {
        Arrangement arrangement = block.rows().arrangement();
        boolean spansAreGroups = selection.hasSpans() && (buckets == null || arrangement.timeAscends());
        for (Column column : grouping.columns()) {
            spansAreGroups &= arrangement.runs() != null && arrangement.leadsWith(column);
        }
        if (spansAreGroups) {
            addSpans(block, needsRuns ? arrangement.runs() : null);
        } else {
            addRows(block);
        }
    }

    @Override
    void merge(Partial other) {
        int[] mine = new int[other.groupCount()];
        for (int from = 0, to; !keys.isEmpty() && from < mine.length; from = to) {
            to = other.blockEnd(from);
            try (Arena scratch = new Arena()) {
                Vec[] theirs = other.keys(from, to, scratch);
                for (int row = 0; row < theirs[0].rows(); row++) {
                    mine[from + row] = probe.add(theirs, row);
                }
            }
        }
        makeRoom();
        mergeAccumulators(other, mine);
    }

    @Override
    int blockEnd(int from) {
        return keys.isEmpty() ? 1 : index.blockEnd(from);
    }

    @Override
    Vec[] keys(int from, int to, Arena into) {
        return index.columns(from, to, into);
    }

    @Override
    List<Accumulator.Result> finish() {
        return results().toList();
    }

    private void addSpans(Wave.Morsel block, @Nullable Runs runs) {
        Vec[] key = block.rows().block(keys, block.block());
        Vec times = buckets == null ? null : useBucketStarts(key);
        int base = block.rows().blockStart(block.block());
        int run = runs == null ? 0 : runs.runOf(base + selection.from(0));
        for (int span = 0; span < selection.spanCount(); span++) {
            for (int from = selection.from(span), to; from < selection.to(span); from = to) {
                to = selection.to(span);
                if (runs != null) {
                    while (runs.end(run) <= base + from) {
                        run++;
                    }
                    to = Math.min(to, runs.end(run) - base);
                }
                if (times != null) {
                    to = endOfBucket(times, from, to);
                }
                int group = keys.isEmpty() ? 0 : probe.add(key, from);
                makeRoom();
                for (Accumulator<?> accumulator : accumulators) {
                    accumulator.addSpan(block, group, from, to);
                }
            }
        }
    }

    private int endOfBucket(Vec times, int from, int to) {
        setBucketStart(times, from);
        long last = requireNonNull(buckets).last();
        return Search.gallop(from + 1, to, row -> times.integer(row) > last);
    }

    private void addRows(Wave.Morsel block) {
        int count = selection.count();
        int[] groups = groupsOfRows();
        if (!keys.isEmpty()) {
            Vec[] key = block.rows().block(keys, block.block());
            int[] rows = selection.rows();
            if (buckets != null) {
                Vec times = useBucketStarts(key);
                for (int i = 0; i < count; i++) {
                    setBucketStart(times, rows[i]);
                }
            }
            probe.add(key, rows, count, groups);
            makeRoom();
        }
        for (Accumulator<?> accumulator : accumulators) {
            if (keys.isEmpty() && accumulator instanceof Count counter) {
                counter.add(0, count);
            } else {
                accumulator.addRows(block, selection.rows(), groups, count);
            }
        }
    }

    /** Puts in the partition column's place one whose rows are set as they are needed, and returns the real one. */
    private Vec useBucketStarts(Vec[] key) {
        Vec times = key[key.length - 1];
        ByteBuffer starts = bucketStarts.reserve((long) times.rows() * times.width());
        key[key.length - 1] = Vec.fixed(times.type(), times.rows(), times.validity(), starts);
        return times;
    }

    private void setBucketStart(Vec times, int row) {
        long start = requireNonNull(buckets).startOf(times.integer(row));
        if (times.width() == Long.BYTES) {
            bucketStarts.bytes().putLong(row << 3, start);
        } else {
            bucketStarts.bytes().putInt(row << 2, (int) Math.max(start, Integer.MIN_VALUE));
        }
    }

    private void makeRoom() {
        if (groupCount() > capacity) {
            capacity = Math.max(groupCount(), 2 * capacity);
            for (Accumulator<?> accumulator : accumulators) {
                accumulator.resize(capacity);
            }
        }
    }
}
