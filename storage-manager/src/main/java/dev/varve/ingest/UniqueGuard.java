package dev.varve.ingest;

import static java.util.Objects.requireNonNull;

import dev.varve.fault.BadValue;
import dev.varve.keys.HashSet64;
import dev.varve.keys.NewestRows;
import dev.varve.keys.Repeats;
import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.schema.Table;
import dev.varve.store.Snapshot;
import dev.varve.store.Source;
import dev.varve.stream.DatedRows;
import dev.varve.value.JavaValues;
import dev.varve.vector.Bytes;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.Rows;
import dev.varve.vector.Vec;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Enforces the {@code unique} attribute for one table. It remembers a hash of every value in the dates last written to,
 * so a batch of new values costs only its own size. The stored rows are read only when a hash is met again.
 *
 * <p>Callers hold its monitor from the check until the rows are staged or committed.
 */
public final class UniqueGuard implements AutoCloseable {
    private static final int DATES_REMEMBERED = 8;

    private final Table table;
    private final MemoryLimit limit;
    private final LinkedHashMap<Integer, HashSet64> hashes = new LinkedHashMap<>(16, 0.75f, true);

    UniqueGuard(Table table, MemoryLimit limit) {
        this.table = table;
        this.limit = limit;
    }

    /** The snapshot must show staged rows too. */
    void checkBatch(MemoryRows batch, Snapshot snapshot) {
        try (Arena arena = new Arena()) {
            DatedRows byDate = new DatedRows(table, arena);
            byDate.append(batch);
            byDate.view().forEach((partition, added) -> {
                List<Source> stored = snapshot.sources(table, partition.date());
                if (!remember(added, hashesOf(partition.date(), stored))) {
                    List<Source> fresh = added.stream()
                            .<Source>map(rows -> new Source.InMemory(rows, arena))
                            .toList();
                    check(partition.date(), stored, fresh, batch);
                }
            });
        }
    }

    /** Checks segments that are about to join a date. */
    public void checkSegments(int date, List<Source> stored, List<Source> added) {
        if (!table.unique().isEmpty()) {
            Optional.ofNullable(hashes.remove(date)).ifPresent(HashSet64::close);
            check(date, stored, added, MemoryRows.of(table.columns(), List.of()));
        }
    }

    @Override
    public synchronized void close() {
        hashes.values().forEach(HashSet64::close);
        hashes.clear();
    }

    private void check(int date, List<Source> stored, List<Source> added, MemoryRows batch) {
        Optional<BadValue> refusal =
                Source.withAll(Stream.concat(stored.stream(), added.stream()).toList(), all -> {
                    List<LiveRows> live = NewestRows.of(all, table.keys(), limit);
                    List<LiveRows> old = live.subList(0, stored.size());
                    List<LiveRows> fresh = live.subList(stored.size(), live.size());
                    return table.unique().stream()
                            .flatMap(column -> Repeats.find(old, fresh, column, limit).stream()
                                    .map(repeat -> refusal(date, column, repeat, batch)))
                            .findFirst();
                });
        if (refusal.isPresent()) {
            throw refusal.get();
        }
    }

    /** Names the last row of the batch that has the value. */
    private BadValue refusal(int date, Column column, Repeats.Repeat repeat, MemoryRows batch) {
        long found = BadValue.EVERY_ROW;
        Column time = table.partitioned() ? table.time() : null;
        for (int block = 0; block < batch.blockCount(); block++) {
            Vec values = batch.block(column, block);
            for (int row = 0; row < values.rows(); row++) {
                if (values.compare(row, repeat.vec(), repeat.row()) == 0
                        && (time == null
                                || table.dateOf(batch.block(time, block).integer(row)) == date)) {
                    found = (long) batch.blockStart(block) + row;
                }
            }
        }
        String value = JavaValues.describe(JavaValues.read(repeat.vec(), repeat.row()));
        String scope = time == null ? "in the table" : "on " + LocalDate.ofEpochDay(date);
        return new BadValue(found, column.name(), "the column is unique, and " + value + " would occur twice " + scope);
    }

    private HashSet64 hashesOf(int date, List<Source> stored) {
        HashSet64 known = hashes.get(date);
        if (known != null) {
            return known;
        }
        if (hashes.size() == DATES_REMEMBERED) {
            requireNonNull(hashes.remove(hashes.keySet().iterator().next())).close();
        }
        HashSet64 fresh = new HashSet64();
        try {
            Source.withAll(stored, rows -> remember(rows, fresh));
        } catch (RuntimeException e) {
            fresh.close();
            throw e;
        }
        hashes.put(date, fresh);
        return fresh;
    }

    /** True if every value is certainly new. The hashes of a batch that is then refused stay, and only cost a look. */
    private boolean remember(List<? extends Rows> inputs, HashSet64 known) {
        boolean allNew = true;
        for (Rows rows : inputs) {
            for (Column column : table.unique()) {
                for (int block = 0; block < rows.blockCount(); block++) {
                    Vec vec = rows.block(column, block);
                    for (int row = 0; row < vec.rows(); row++) {
                        if (!vec.isNull(row) && !known.add(vec.hash(row) + Bytes.mix(column.id()))) {
                            allNew = false;
                        }
                    }
                }
            }
        }
        return allNew;
    }
}
