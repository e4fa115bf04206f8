package dev.varve.daemon.shard;

import static java.util.Objects.requireNonNull;

import dev.varve.query.Period;
import dev.varve.schema.Table;
import dev.varve.store.Snapshot;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What a daemon has of one table on one date, in all tiers.
 *
 * @param rows as they are stored, and so with a keyed table's replaced rows until those are merged away
 * @param first the earliest time among them, in nanoseconds since 1970
 */
public record Held(long rows, long first, long last) {
    public static NavigableMap<Integer, Held> byDate(Table table, Snapshot snapshot) {
        long unit = table.partitioned() ? requireNonNull(table.time()).type().unitNanos() : 0;
        NavigableMap<Integer, Held> dates = new TreeMap<>();
        snapshot.dates(table)
                .forEach((date, sources) -> sources.stream()
                        .filter(source -> source.rowCount() > 0)
                        .forEach(source -> dates.merge(
                                date,
                                new Held(
                                        source.rowCount(),
                                        Period.nanos(source.times().min(), unit),
                                        Period.nanos(source.times().max(), unit)),
                                Held::plus)));
        return dates;
    }

    public Held plus(Held other) {
        return new Held(rows + other.rows, Math.min(first, other.first), Math.max(last, other.last));
    }
}
