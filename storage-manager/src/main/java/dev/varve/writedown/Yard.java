package dev.varve.writedown;

import static java.util.Objects.requireNonNull;

import dev.varve.backup.Copies;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Garbage;
import dev.varve.catalog.Place;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import dev.varve.event.Operation;
import dev.varve.fault.Fault;
import dev.varve.policy.Tier;
import dev.varve.schema.Table;
import dev.varve.segment.SegmentId;
import dev.varve.segment.SegmentSink;
import dev.varve.segment.SegmentWriter;
import dev.varve.segment.Shape;
import dev.varve.segment.Summary;
import dev.varve.store.Segments;
import dev.varve.store.Source;
import dev.varve.store.Stores;
import dev.varve.work.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps account of segments outside any version: those being written and those awaiting deletion. A folder or object is
 * recorded in the catalog as garbage before it is made, so whatever a crash leaves behind is known. Thread-safe.
 */
public final class Yard implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Yard.class);

    private final Disk disk;
    private final Catalog catalog;
    private final Stores stores;
    private final Segments segments;
    private final Set<Place> beingWritten = ConcurrentHashMap.newKeySet();

    /** Held to make a folder's parents, and to delete those that are empty. */
    private final Object parents = new Object();

    private final Object claiming = new Object();
    private final Object sweeping = new Object();
    private final AtomicBoolean sweepDue = new AtomicBoolean();
    private boolean closed;

    public Yard(Disk disk, Catalog catalog, Stores stores, Segments segments) {
        this.disk = disk;
        this.catalog = catalog;
        this.stores = stores;
        this.segments = segments;
    }

    /** A segment that needs a place. */
    record Wanted(Table table, Destination destination) {}

    /** A place for a segment, and the id that its files will carry. */
    record Plot(Place place, SegmentId id, String format) {}

    Catalog catalog() {
        return catalog;
    }

    UUID storeOf(Tier tier) {
        return stores.idOf(tier).orElseThrow();
    }

    Source source(Piece piece) {
        return segments.source(piece.place(), piece.summary());
    }

    /** Records a place for each segment. They are safe from deletion until {@link #release}. */
    synchronized List<Plot> reserve(List<Wanted> wanted) {
        Version version = catalog.current();
        long number = version.counter(Counter.NEXT_SEGMENT);
        List<Plot> plots = new ArrayList<>();
        List<Change> changes = new ArrayList<>();
        for (Wanted segment : wanted) {
            Place place = segment.destination().place(segment.table(), number);
            plots.add(new Plot(
                    place,
                    new SegmentId(version.database(), number++),
                    segment.destination().format()));
            changes.add(Change.AddGarbage.unlessCommitted(place));
            beingWritten.add(place);
        }
        changes.add(new Change.SetCounter(Counter.NEXT_SEGMENT, number));
        try {
            catalog.commit(changes);
        } catch (RuntimeException e) {
            plots.forEach(plot -> release(plot.place()));
            throw e;
        }
        return plots;
    }

    /** To be called before an object tier is changed. */
    public void claim(Tier tier) {
        synchronized (claiming) {
            stores.objectTier(storeOf(tier)).orElseThrow().claim(catalog, storeOf(tier));
        }
    }

    /** Fails if an object tier is not this writer's to change. */
    public void requireOwn(Tier tier) {
        synchronized (claiming) {
            stores.objectTier(storeOf(tier)).orElseThrow().requireOwn(catalog, storeOf(tier));
        }
    }

    SegmentSink begin(Plot plot, Shape shape) {
        if (plot.format().equals(Summary.PARQUET)) {
            return stores.objectTier(plot.place().store()).orElseThrow().sink(plot.place(), plot.id(), shape);
        }
        return SegmentWriter.synced(disk, makeFolder(plot.place()), plot.id(), shape, plot.format());
    }

    /** Fills each of some reserved places with the files of a folder. */
    void fill(List<Place> places, List<Path> folders) {
        Map<Path, Path> targets = new HashMap<>();
        for (int index = 0; index < places.size(); index++) {
            if (!disk.isFolder(folders.get(index))) {
                throw Fault.corrupt(folders.get(index), "it is missing");
            }
            targets.put(folders.get(index), makeFolder(places.get(index)));
        }
        Copies.ofFolders(disk, targets);
    }

    /** For a place that is recorded as garbage. Its name is not yet durable. */
    public Path makeFolder(Place place) {
        synchronized (parents) {
            ancestors(place).skip(1).forEach(disk::createFolder);
            disk.createFolder(stores.path(place));
        }
        return stores.path(place);
    }

    /** Makes the names of some folders durable, and those of their parents. */
    public void syncNames(Collection<Place> places) {
        Workers.ALL_CORES.forEach(
                places.stream()
                        .filter(this::isFolder)
                        .flatMap(this::ancestors)
                        .distinct()
                        .toList(),
                folder -> disk.syncFolder(folder));
    }

    void release(Place place) {
        beingWritten.remove(place);
    }

    /** Deletes the local garbage that nobody holds. A failure is logged, and the next sweep tries again. */
    public void sweep() {
        synchronized (sweeping) {
            try {
                if (!closed) {
                    delete(deletable((place, garbage) -> isFolder(place)));
                }
            } catch (Fault fault) {
                Operation.warn(LOG, "replaced files could not be deleted yet: {}", fault.getMessage());
            }
        }
    }

    /** Sweeps on another thread, if there is any garbage: a reader has let go of its version. */
    @SuppressWarnings("FutureReturnValueIgnored") // A sweep logs its own failures.
    public void sweepSoon() {
        boolean replaced = catalog.current().garbage().size() > beingWritten.size();
        if (replaced && sweepDue.compareAndSet(false, true)) {
            Workers.inBackground(() -> {
                synchronized (sweeping) {
                    sweepDue.set(false);
                    sweep();
                }
            });
        }
    }

    /** Sweeps for the last time. */
    @Override
    public void close() {
        synchronized (sweeping) {
            sweep();
            closed = true;
        }
    }

    /** Of an object store's garbage that no reader and no snapshot holds, that which passes a test. */
    public List<Place> deletable(UUID store, Predicate<Garbage> test) {
        List<Place> unheld = deletable((place, garbage) -> place.store().equals(store) && test.test(garbage));
        // A snapshot is committed before its pin is let go, so it must be looked for after the pins.
        Version version = catalog.current();
        return unheld.stream()
                .filter(place -> Optional.ofNullable(version.garbage().get(place))
                        .filter(garbage ->
                                version.backups().values().stream().noneMatch(backup -> backup.mayNeed(place, garbage)))
                        .isPresent())
                .toList();
    }

    /** Takes places that {@link #deletable} gave. Those that were deleted before a failure are deleted again later. */
    public void deleteObjects(List<Place> places) {
        Workers.REQUESTS.forEach(places, place -> {
            segments.cache().forget(place);
            stores.objectTier(place.store()).orElseThrow().delete(place);
        });
        forget(places);
    }

    /** A place is released after its commit, so one that is not being written must be looked up again afterwards. */
    private List<Place> deletable(BiPredicate<Place, Garbage> wanted) {
        Set<Place> idle = new HashSet<>(catalog.current().garbage().keySet());
        idle.removeIf(beingWritten::contains);
        Map<Place, Garbage> garbage = catalog.current().garbage();
        idle.removeIf(place -> !garbage.containsKey(place) || !wanted.test(place, garbage.get(place)));
        return idle.isEmpty()
                ? List.of()
                : catalog.unheldGarbage().stream().filter(idle::contains).toList();
    }

    private boolean isFolder(Place place) {
        return stores.objectTier(place.store()).isEmpty();
    }

    private void delete(List<Place> places) {
        List<Place> reachable =
                places.stream().filter(place -> stores.has(place.store())).toList();
        places.stream()
                .map(Place::store)
                .distinct()
                .filter(store -> !stores.has(store))
                .forEach(store -> Operation.warn(
                        LOG,
                        "{} is no longer a tier; the replaced files that it still has are left there",
                        requireNonNull(catalog.current().stores().get(store)).location()));
        Workers.ALL_CORES.forEach(reachable, place -> {
            segments.cache().forget(place);
            Folders.deleteTree(disk, stores.path(place));
        });
        synchronized (parents) {
            Set<Path> roots = reachable.stream()
                    .map(place -> stores.folder(place.store()))
                    .collect(Collectors.toSet());
            List<Path> innermostFirst = reachable.stream()
                    .flatMap(this::ancestors)
                    .distinct()
                    .sorted(Comparator.reverseOrder())
                    .toList();
            for (Path folder : innermostFirst) {
                if (roots.contains(folder) || !disk.delete(folder)) {
                    disk.syncFolder(folder);
                }
            }
        }
        forget(places);
    }

    private void forget(List<Place> places) {
        if (!places.isEmpty()) {
            catalog.commit(places.stream().map(Change.RemoveGarbage::new).toList());
        }
    }

    /** The store's folder, and those below it down to the place's parent. */
    private Stream<Path> ancestors(Place place) {
        Path root = stores.folder(place.store());
        Path relative = Path.of(place.path());
        return IntStream.range(0, relative.getNameCount())
                .mapToObj(depth -> depth == 0 ? root : root.resolve(relative.subpath(0, depth)));
    }
}
