package dev.varve.bus.derive;

import dev.varve.change.Delta;
import dev.varve.keys.KeyIndex;
import dev.varve.memory.Arena;
import dev.varve.schema.Table;
import dev.varve.store.Source;
import dev.varve.value.JavaValues;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Vec;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A derived table's rows, off the heap. A row is replaced by adding another, so that a view of those that were
 * committed stays as it is, and queries resolve the keys as they do in the stream tier. For one thread.
 */
final class KeyedRows implements AutoCloseable {
    private static final int NONE = -1;

    private final Table table;
    private final Arena arena = new Arena();
    private final MemoryTable rows;
    private final KeyIndex index;
    private final KeyIndex.Probe probe;
    private final int[] keyColumns;

    /** For each key, where its row is now, and where it was at the last commit. */
    private int[] current = {};

    private int[] committed = {};

    /** The keys whose rows may have changed since then. */
    private final BitSet touched = new BitSet();

    private MemoryRows view;
    private int live;
    private boolean hasRemoved;

    /** During a rebuild, the rows that have the last commit. */
    private @Nullable KeyedRows earlier;

    KeyedRows(Table table) {
        this.table = table;
        this.rows = new MemoryTable(table.columns(), table.time(), arena);
        this.index = new KeyIndex(table.keys().stream().map(Column::type).toList(), arena);
        this.probe = index.probe();
        this.keyColumns =
                table.keys().stream().mapToInt(table.columns()::indexOf).toArray();
        this.view = rows.view();
    }

    int size() {
        return live;
    }

    long bytes() {
        return arena.bytes()
                + rows.heapBytes()
                + index.size()
                        * KeyIndex.heapBytesPerKey(
                                table.keys().stream().map(Column::type).toList());
    }

    boolean isFull() {
        return rows.isFull();
    }

    void put(Vec[] block, int row) {
        int key = probe.add(keysOf(block), row);
        if (key == current.length) {
            current = grown(current);
            committed = grown(committed);
        }
        rows.append(block, row, row + 1);
        set(key, rows.lastAddress());
    }

    /** {@code key} has one row. */
    Optional<List<@Nullable Object>> get(Vec[] key) {
        int found = probe.find(key, 0);
        return found == KeyIndex.ABSENT || current[found] == NONE
                ? Optional.empty()
                : Optional.of(values(current[found]));
    }

    void remove(Vec[] key) {
        int found = probe.find(key, 0);
        if (found != KeyIndex.ABSENT) {
            set(found, NONE);
        }
    }

    void clear() {
        IntStream.range(0, index.size()).forEach(key -> set(key, NONE));
    }

    /** In place of these, an empty table whose changes are still told against the last commit. */
    KeyedRows afresh() {
        KeyedRows fresh = new KeyedRows(table);
        fresh.earlier = earlier == null ? this : earlier;
        if (earlier != null) {
            arena.close();
        }
        return fresh;
    }

    /** What differs from the last commit. Rows are copied into an arena. */
    List<Delta> changes(Arena into) {
        KeyedRows last = earlier == null ? this : earlier;
        int[] gone = (earlier == null ? touched.stream() : IntStream.range(0, earlier.index.size()))
                .filter(key -> last.committed[key] != NONE && addressIn(current, last, last.committed[key]) == NONE)
                .map(key -> last.committed[key])
                .toArray();
        if (live == 0 && gone.length > 0) {
            return List.of(Delta.bare(table, Delta.Kind.RESET));
        }
        MemoryTable deleted = new MemoryTable(table.columns(), null, into);
        MemoryTable upserted = new MemoryTable(table.columns(), null, into);
        Arrays.stream(gone).forEach(address -> last.copy(address, deleted::append));
        touched.stream()
                .map(key -> current[key])
                .filter(address -> address != NONE)
                .forEach(address -> {
                    int was = last.addressIn(last.committed, this, address);
                    if (was == NONE
                            || !Arrays.deepEquals(
                                    values(address).toArray(), last.values(was).toArray())) {
                        copy(address, upserted::append);
                    }
                });
        return Stream.of(
                        new Delta(table.withoutKeys(), Delta.Kind.DELETE, deleted.view()),
                        Delta.arrived(table, upserted.view()))
                .filter(delta -> delta.rows().blockCount() > 0)
                .toList();
    }

    /** These rows, or in their place a copy of only the live ones, if some must be hidden or many are dead. */
    KeyedRows commit() {
        if (hasRemoved || rows.rowCount() > 2L * live + Vec.MAX_ROWS / 16) {
            KeyedRows compact = new KeyedRows(table);
            IntStream.range(0, index.size())
                    .filter(key -> current[key] != NONE)
                    .forEach(key -> copy(current[key], (block, row, end) -> compact.put(block, row)));
            close();
            return compact.commit();
        }
        touched.stream().forEach(key -> committed[key] = current[key]);
        touched.clear();
        forgetEarlier();
        view = rows.view();
        return this;
    }

    /** Just after a commit: its rows, with a hold on them for the caller. */
    Source.InMemory source() {
        arena.retain();
        return new Source.InMemory(view, arena);
    }

    @Override
    public void close() {
        forgetEarlier();
        arena.close();
    }

    private interface Taker {
        void take(Vec[] block, int from, int to);
    }

    /** Where {@code addresses} has the key of a row of these rows or of others. */
    private int addressIn(int[] addresses, KeyedRows owner, int address) {
        int found = probe.find(keysOf(owner.blockAt(address)), address & Vec.ROW_MASK);
        return found == KeyIndex.ABSENT ? NONE : addresses[found];
    }

    private Vec[] keysOf(Vec[] block) {
        return Arrays.stream(keyColumns).mapToObj(column -> block[column]).toArray(Vec[]::new);
    }

    private void forgetEarlier() {
        if (earlier != null) {
            earlier.close();
            earlier = null;
        }
    }

    private void set(int key, int address) {
        live += (address == NONE ? 0 : 1) - (current[key] == NONE ? 0 : 1);
        hasRemoved |= address == NONE;
        current[key] = address;
        touched.set(key);
    }

    private void copy(int address, Taker taker) {
        taker.take(blockAt(address), address & Vec.ROW_MASK, (address & Vec.ROW_MASK) + 1);
    }

    private List<@Nullable Object> values(int address) {
        return Stream.of(blockAt(address))
                .<@Nullable Object>map(vec -> JavaValues.read(vec, address & Vec.ROW_MASK))
                .toList();
    }

    private Vec[] blockAt(int address) {
        int block = address >>> Vec.ROW_BITS;
        if (block >= view.blockCount() || (address & Vec.ROW_MASK) >= view.blockRows(block)) {
            view = rows.view();
        }
        return view.block(table.columns(), block);
    }

    private static int[] grown(int[] addresses) {
        int[] longer = Arrays.copyOf(addresses, Math.max(16, 2 * addresses.length));
        Arrays.fill(longer, addresses.length, longer.length, NONE);
        return longer;
    }
}
