package dev.varve.catalog;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.pcollections.HashTreePMap;
import org.pcollections.PMap;
import org.pcollections.PSortedMap;
import org.pcollections.TreePMap;

/**
 * The catalog after some commit. It is immutable and shares its structure with its neighbours, so a commit costs what
 * it changes and not what the database holds.
 *
 * @param partitions each one's segments, oldest first
 * @param garbage the places that Varve wrote and may delete
 * @param due the dates that are due for deletion, and since when, in milliseconds since 1970
 * @param loads the positions of the latest loads that had ids
 */
public record Version(
        UUID database,
        long number,
        PMap<Counter, Long> counters,
        PSortedMap<Integer, StoredTable> tables,
        PMap<UUID, StoredStore> stores,
        PMap<String, Long> sources,
        PSortedMap<Partition, List<StoredSegment>> partitions,
        PMap<Place, Garbage> garbage,
        PSortedMap<Integer, Long> due,
        PMap<String, Long> loads,
        PMap<UUID, StoredBackup> backups) {

    static Version empty(UUID database) {
        return new Version(
                database,
                0,
                HashTreePMap.empty(),
                TreePMap.empty(),
                HashTreePMap.empty(),
                HashTreePMap.empty(),
                TreePMap.empty(),
                HashTreePMap.empty(),
                TreePMap.empty(),
                HashTreePMap.empty(),
                HashTreePMap.empty());
    }

    /** The version that some changes make from nothing. */
    public static Version of(UUID database, long number, List<Change> changes) {
        return empty(database).after(new Commit(number, changes));
    }

    /** This version with some changes, outside any catalog. */
    public Version with(long newNumber, List<? extends Change> changes) {
        return after(new Commit(newNumber, List.copyOf(changes)));
    }

    public static Version decode(Object file, Decoder in) {
        return empty(in.uuid()).after(Commit.decode(file, in));
    }

    public void encode(Encoder out) {
        checkpoint().encode(out.uuid(database));
    }

    /** The tables, counters and snapshots, and of the rest only one store's segments and what they have replaced. */
    public Version extract(UUID store) {
        return of(
                database,
                number,
                checkpoint().changes().stream()
                        .filter(change -> change instanceof Change.PutTable
                                || change instanceof Change.SetCounter
                                || change instanceof Change.PutBackup
                                || (change instanceof Change.PutStore put
                                        && put.store().id().equals(store))
                                || (change instanceof Change.AddSegment add
                                        && add.segment().place().store().equals(store))
                                || (change instanceof Change.AddGarbage old
                                        && old.place().store().equals(store)
                                        && old.garbage().wasShown()))
                        .toList());
    }

    /** Names the sequence of changes that this version belongs to. At first it is the database's id. */
    public UUID timeline() {
        return new UUID(
                database.getMostSignificantBits() ^ Long.reverse(counter(Counter.TIMELINE)),
                database.getLeastSignificantBits());
    }

    public long counter(Counter counter) {
        return counters.getOrDefault(counter, 0L);
    }

    public List<StoredSegment> segments(Partition partition) {
        return partitions.getOrDefault(partition, List.of());
    }

    public Stream<StoredSegment> segments() {
        return partitions.values().stream().flatMap(List::stream);
    }

    public Claim claimOn(UUID store) {
        return Optional.ofNullable(stores.get(store)).map(StoredStore::claim).orElse(Claim.NONE);
    }

    public boolean holdsSegmentsIn(UUID store) {
        return segments().anyMatch(segment -> segment.place().store().equals(store));
    }

    /** A table's partitions from one date to another, both included. */
    public SortedMap<Partition, List<StoredSegment>> partitions(int table, int firstDate, int lastDate) {
        return partitions.subMap(new Partition(table, firstDate), true, new Partition(table, lastDate), true);
    }

    public SortedMap<Partition, List<StoredSegment>> partitions(int table) {
        return partitions(table, Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    Version after(Commit commit) {
        PMap<Counter, Long> newCounters = counters;
        PSortedMap<Integer, StoredTable> newTables = tables;
        PMap<UUID, StoredStore> newStores = stores;
        PMap<String, Long> newSources = sources;
        PMap<Place, Garbage> newGarbage = garbage;
        PSortedMap<Integer, Long> newDue = due;
        PMap<String, Long> newLoads = loads;
        PMap<UUID, StoredBackup> newBackups = backups;
        Map<Partition, List<StoredSegment>> touched = new HashMap<>();
        Function<Partition, List<StoredSegment>> editable =
                partition -> touched.computeIfAbsent(partition, p -> new ArrayList<>(segments(p)));
        for (Change change : commit.changes()) {
            if (change instanceof Change.PutTable put) {
                newTables = newTables.plus(put.table().id(), put.table());
            } else if (change instanceof Change.PutStore put) {
                newStores = newStores.plus(put.store().id(), put.store());
            } else if (change instanceof Change.AddSegment add) {
                editable.apply(add.segment().partition()).add(add.segment());
                newGarbage = newGarbage.minus(add.segment().place());
            } else if (change instanceof Change.RemoveSegment remove) {
                if (!editable.apply(remove.partition()).removeIf(s -> s.place().equals(remove.place()))) {
                    throw new IllegalStateException("version " + number + " has no segment at " + remove.place());
                }
                newGarbage = newGarbage.plus(remove.place(), Garbage.since(commit.version()));
            } else if (change instanceof Change.AddGarbage add) {
                newGarbage = newGarbage.plus(add.place(), add.garbage());
            } else if (change instanceof Change.RemoveGarbage remove) {
                newGarbage = newGarbage.minus(remove.place());
            } else if (change instanceof Change.SetSource set) {
                newSources = newSources.plus(set.source(), set.position());
            } else if (change instanceof Change.SetCounter set) {
                newCounters = newCounters.plus(set.counter(), set.value());
            } else if (change instanceof Change.SetDue set) {
                newDue = newDue.plus(set.date(), set.since());
            } else if (change instanceof Change.ClearDue clear) {
                newDue = newDue.minus(clear.date());
            } else if (change instanceof Change.RemoveTable remove) {
                newTables = newTables.minus(remove.table());
            } else if (change instanceof Change.AddLoad add) {
                newLoads = newLoads.plus(add.id(), add.position());
            } else if (change instanceof Change.RemoveLoad remove) {
                newLoads = newLoads.minus(remove.id());
            } else if (change instanceof Change.PutBackup put) {
                newBackups = newBackups.plus(put.backup().id(), put.backup());
            } else if (change instanceof Change.RemoveBackup remove) {
                newBackups = newBackups.minus(remove.id());
            }
        }
        return new Version(
                database,
                commit.version(),
                newCounters,
                newTables,
                newStores,
                newSources,
                with(touched),
                newGarbage,
                newDue,
                newLoads,
                newBackups);
    }

    /** The commit that makes this version from an empty one. */
    Commit checkpoint() {
        List<Change> changes = new ArrayList<>();
        counters.forEach((counter, value) -> changes.add(new Change.SetCounter(counter, value)));
        tables.values().forEach(table -> changes.add(new Change.PutTable(table)));
        stores.values().forEach(store -> changes.add(new Change.PutStore(store)));
        sources.forEach((source, position) -> changes.add(new Change.SetSource(source, position)));
        segments().forEach(segment -> changes.add(new Change.AddSegment(segment)));
        garbage.forEach((place, when) -> changes.add(new Change.AddGarbage(place, when)));
        loads.forEach((id, position) -> changes.add(new Change.AddLoad(id, position)));
        backups.values().forEach(backup -> changes.add(new Change.PutBackup(backup)));
        due.forEach((date, since) -> changes.add(new Change.SetDue(date, since)));
        return new Commit(number, changes);
    }

    private PSortedMap<Partition, List<StoredSegment>> with(Map<Partition, List<StoredSegment>> touched) {
        PSortedMap<Partition, List<StoredSegment>> result = partitions;
        for (Map.Entry<Partition, List<StoredSegment>> entry : touched.entrySet()) {
            entry.getValue().sort(Comparator.comparing(StoredSegment::span));
            result = entry.getValue().isEmpty()
                    ? result.minus(entry.getKey())
                    : result.plus(entry.getKey(), List.copyOf(entry.getValue()));
        }
        return result;
    }
}
