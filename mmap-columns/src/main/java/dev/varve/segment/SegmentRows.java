package dev.varve.segment;

import dev.varve.memory.Arena;
import dev.varve.memory.Shared;
import dev.varve.vector.Arrangement;
import dev.varve.vector.Column;
import dev.varve.vector.Rows;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import dev.varve.vector.Widening;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.LongPredicate;
import java.util.stream.Stream;

/**
 * One use of a segment, by any number of threads. Where blocks must be decoded or widened, each thread keeps the last
 * two that it read of each column, and they are freed when this is closed.
 */
public final class SegmentRows extends Shared implements Rows {
    private record Key(Thread thread, int column) {}

    private record Decoded(int block, Vec vec, Arena arena) {}

    private final Segment segment;
    private final int[] blockStarts;
    private final boolean decodes;

    /** Newest first. */
    private final Map<Key, Deque<Decoded>> decoded = new ConcurrentHashMap<>();

    private volatile IntPredicate wanted = block -> true;

    /** Takes over a hold on the segment. */
    public SegmentRows(Segment segment) {
        this.segment = segment;
        this.blockStarts = segment.blockStarts();
        this.decodes = segment.body().decodes();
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
        Segment.ColumnReader reader = segment.reader(column);
        if (reader == null) {
            return Vec.nulls(column.type(), blockRows(block));
        }
        return isMapped(reader, column)
                ? reader.mapped(block)
                : decode(reader, column, block).vec();
    }

    @Override
    public Shared hold(Column column, int block) {
        Segment.ColumnReader reader = segment.reader(column);
        Shared owner = reader == null || isMapped(reader, column)
                ? this
                : decode(reader, column, block).arena();
        owner.retain();
        return owner;
    }

    @Override
    public void expect(int[] blocks, List<Column> columns) {
        wanted = block -> Arrays.binarySearch(blocks, block) >= 0;
        if (decodes && blocks.length > 0) {
            segment.body()
                    .readAhead(
                            columns.stream()
                                    .flatMap(column -> Stream.ofNullable(segment.reader(column)))
                                    .map(reader -> reader.stored)
                                    .toList(),
                            blocks[0],
                            wanted);
        }
    }

    @Override
    public Vec dictionary(Column column) {
        Segment.ColumnReader reader = segment.reader(column);
        return reader == null ? Rows.super.dictionary(column) : reader.dictionary();
    }

    @Override
    public Stats stats(Column column, int block) {
        Segment.ColumnReader reader = segment.reader(column);
        return reader == null
                ? Stats.allNull(blockRows(block))
                : Widening.apply(reader.stored.stats().get(block), reader.stored.type(), column.type());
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
        Segment.ColumnReader reader = segment.reader(column);
        FileMap filters = reader == null || !Widening.keepsWords(reader.stored.type(), column.type())
                ? null
                : reader.stored.filters();
        if (filters == null) {
            return Optional.empty();
        }
        ByteBuffer filter = segment.body().index(filters, 1 + block);
        return Optional.of(hash -> BloomFilter.mayHold(filter, hash));
    }

    @Override
    public Arrangement arrangement() {
        return segment.arrangement();
    }

    @Override
    protected void release() {
        decoded.values().forEach(recent -> recent.forEach(block -> block.arena().close()));
        segment.close();
    }

    private boolean isMapped(Segment.ColumnReader reader, Column column) {
        return !decodes && reader.stored.type() == column.type();
    }

    private Decoded decode(Segment.ColumnReader reader, Column column, int block) {
        Deque<Decoded> recent = decoded.computeIfAbsent(
                new Key(Thread.currentThread(), reader.stored.id()), key -> new ArrayDeque<>(2));
        if (recent.size() == 2 && recent.getFirst().block() != block) {
            Decoded older = recent.removeLast();
            if (older.block() == block) {
                recent.addFirst(older);
            } else {
                older.arena().close();
            }
        }
        if (recent.isEmpty() || recent.getFirst().block() != block) {
            try (Arena arena = new Arena()) {
                recent.addFirst(new Decoded(
                        block, Widening.apply(reader.read(block, wanted, arena), column.type(), arena), arena));
                arena.retain();
            }
        }
        return recent.getFirst();
    }
}
