package dev.varve.replica;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Garbage;
import dev.varve.catalog.Partition;
import dev.varve.catalog.Place;
import dev.varve.catalog.Standing;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.StoredStore;
import dev.varve.catalog.Version;
import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.Stores;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A version of the primary's as a replica's catalog should have it. Local segments keep their paths, in the replica's
 * own stores, which match by their tiers' names. Objects are shared, and only the primary deletes them.
 */
record Mirror(Version primary, Map<UUID, UUID> ownStores) {
    private static final Set<Counter> COPIED = EnumSet.of(
            Counter.CHECKPOINT,
            Counter.LAST_CHANGE,
            Counter.IMPORTED,
            Counter.NEXT_ORDINAL,
            Counter.NEXT_SEGMENT,
            Counter.NEXT_TABLE,
            Counter.LAST_END_OF_INTERVAL,
            Counter.LAST_END_OF_DAY,
            Counter.DAY_START,
            Counter.DAY_UNFINISHED);

    /** A name that stays within its folder. */
    static final String PLAIN_NAME = "[\\w-][\\w.-]*";

    static Mirror of(Version primary, AssemblySpec assembly, Stores stores) {
        Map<UUID, UUID> ownStores = new HashMap<>();
        for (StoredStore store : primary.stores().values()) {
            if (!store.holdsObjects() && primary.holdsSegmentsIn(store.id())) {
                ownStores.put(
                        store.id(),
                        stores.idOf(Stores.localTierLike(store, assembly, "the primary"))
                                .orElseThrow());
            }
        }
        return new Mirror(primary, ownStores);
    }

    /** What a new replica starts from. It has a timeline of its own, in case it is promoted. */
    static Version seed(Version primary, long branch) {
        List<Change> changes = new ArrayList<>(List.of(
                Standing.REPLICA.change(),
                new Change.SetCounter(Counter.TIMELINE, branch),
                new Change.SetCounter(Counter.FOLLOWED_TIMELINE, primary.counter(Counter.TIMELINE))));
        primary.stores().values().stream()
                .filter(StoredStore::holdsObjects)
                .map(Change.PutStore::new)
                .forEach(changes::add);
        return Version.of(primary.database(), 1, changes);
    }

    /** The primary's local segments that a version lacks. */
    List<StoredSegment> missingFrom(Version own) {
        Set<Place> held = own.segments().map(StoredSegment::place).collect(toSet());
        return primary.segments()
                .filter(segment ->
                        ownStores.containsKey(segment.place().store()) && !held.contains(here(segment.place())))
                .toList();
    }

    Place here(Place place) {
        UUID store = ownStores.get(place.store());
        if (store != null && !place.path().matches(PLAIN_NAME + "(/" + PLAIN_NAME + "){2}")) {
            throw Fault.corrupt("the primary's catalog", "it has the place " + Visible.excerpt(place.path()));
        }
        return store == null ? place : new Place(store, place.path());
    }

    /** Garbage among objects is noted for the day of a promotion. */
    List<Change> changesFrom(Version own) {
        List<Change> changes = new ArrayList<>();
        COPIED.forEach(counter -> changes.add(new Change.SetCounter(counter, primary.counter(counter))));
        changes.add(new Change.SetCounter(Counter.FOLLOWED_VERSION, primary.number()));
        changes.add(new Change.SetCounter(Counter.FOLLOWED_EPOCH, primary.counter(Counter.EPOCH)));
        primary.stores().values().stream()
                .filter(store ->
                        store.holdsObjects() && !store.equals(own.stores().get(store.id())))
                .map(Change.PutStore::new)
                .forEach(changes::add);
        Map<Place, Garbage> ownGarbage = new HashMap<>(objectsIn(own.garbage()));
        for (Partition partition : new TreeSet<>(union(own.partitions(), primary.partitions()))) {
            List<StoredSegment> wanted = primary.segments(partition).stream()
                    .map(segment ->
                            new StoredSegment(partition, here(segment.place()), segment.span(), segment.summary()))
                    .toList();
            if (!wanted.equals(own.segments(partition))) {
                own.segments(partition).forEach(old -> changes.add(new Change.RemoveSegment(partition, old.place())));
                own.segments(partition)
                        .forEach(old -> ownGarbage.putAll(objectsIn(Map.of(old.place(), Garbage.since(-1)))));
                wanted.forEach(segment -> changes.add(new Change.AddSegment(segment)));
            }
        }
        differ(ownGarbage, objectsIn(primary.garbage()), Change.AddGarbage::new, Change.RemoveGarbage::new, changes);
        differ(
                own.tables(),
                primary.tables(),
                (id, table) -> new Change.PutTable(table),
                Change.RemoveTable::new,
                changes);
        differ(own.loads(), primary.loads(), Change.AddLoad::new, Change.RemoveLoad::new, changes);
        differ(own.due(), primary.due(), Change.SetDue::new, Change.ClearDue::new, changes);
        differ(
                own.backups(),
                primary.backups(),
                (id, backup) -> new Change.PutBackup(backup),
                Change.RemoveBackup::new,
                changes);
        primary.sources().entrySet().stream()
                .filter(source -> !source.getValue().equals(own.sources().get(source.getKey())))
                .forEach(source -> changes.add(new Change.SetSource(source.getKey(), source.getValue())));
        return changes;
    }

    private Map<Place, Garbage> objectsIn(Map<Place, Garbage> garbage) {
        return garbage.entrySet().stream()
                .filter(entry -> Optional.ofNullable(
                                primary.stores().get(entry.getKey().store()))
                        .filter(StoredStore::holdsObjects)
                        .isPresent())
                .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private static <K, V> void differ(
            Map<K, V> own,
            Map<K, V> wanted,
            BiFunction<K, V, Change> put,
            Function<K, Change> remove,
            List<Change> into) {
        for (K key : union(own, wanted)) {
            V value = wanted.get(key);
            if (!Objects.equals(value, own.get(key))) {
                into.add(value == null ? remove.apply(key) : put.apply(key, value));
            }
        }
    }

    private static <K> Set<K> union(Map<K, ?> one, Map<K, ?> other) {
        return Stream.concat(one.keySet().stream(), other.keySet().stream()).collect(toSet());
    }
}
