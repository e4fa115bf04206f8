package dev.varve.pipeline;

import dev.varve.memory.Arena;
import dev.varve.memory.Shared;
import dev.varve.vector.Arrangement;
import dev.varve.vector.Column;
import dev.varve.vector.Rows;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.io.Reader;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongPredicate;

/** Stored rows with further columns that are read through foreign keys. Each thread has its own buffers for those,
 * which cannot be held. */
final class JoinedRows implements Rows {
    private record Key(Thread thread, Column column) {}

    private final Rows stored;
    private final Map<Column, Lookup> lookups;
    private final Arena arena;
    private final Map<Key, Lookup.Reader> readers = new ConcurrentHashMap<>();

    JoinedRows(Rows stored, Map<Column, Lookup> lookups, Arena arena) {
        this.stored = stored;
        this.lookups = lookups;
        this.arena = arena;
    }

    @Override
    public int blockCount() {
        return stored.blockCount();
    }

    @Override
    public int blockStart(int block) {
        return stored.blockStart(block);
    }

    @Override
    public Vec block(Column column, int block) {
        Lookup lookup = lookups.get(column);
        return lookup == null
                ? stored.block(column, block)
                : readers.computeIfAbsent(new Key(Thread.currentThread(), column), key -> lookup.new Reader(arena))
                        .read(stored, block);
    }

    @Override
    public Shared hold(Column column, int block) {
        return stored.hold(column, block);
    }

    @Override
    public void expect(int[] blocks, List<Column> columns) {
        stored.expect(
                blocks,
                columns.stream().filter(column -> !lookups.containsKey(column)).toList());
    }

    @Override
    public Vec dictionary(Column column) {
        Lookup lookup = lookups.get(column);
        return lookup == null ? stored.dictionary(column) : lookup.dictionary();
    }

    @Override
    public Stats stats(Column column, int block) {
        return lookups.containsKey(column) ? Stats.UNKNOWN : stored.stats(column, block);
    }

    @Override
    public boolean hasSortedDictionary(Column column) {
        return !lookups.containsKey(column) && stored.hasSortedDictionary(column);
    }

    @Override
    public Optional<LongPredicate> filter(Column column, int block) {
        return lookups.containsKey(column) ? Optional.empty() : stored.filter(column, block);
    }

    @Override
    public Arrangement arrangement() {
        return stored.arrangement();
    }
}
