package dev.varve.engine;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Place;
import dev.varve.catalog.Standing;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.journal.JournalFiles;
import dev.varve.schema.Tables;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectClients;
import dev.varve.store.Stores;
import dev.varve.work.Workers;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a replica a primary. One that is cut short can be run again. */
public final class Promotion {
    private static final Logger LOG = LoggerFactory.getLogger(Promotion.class);

    private Promotion() {}

    /** The object tiers are claimed first, after which the old primary is refused there. */
    public static void run(AssemblySpec assembly, Disk disk, ObjectClients clients) {
        if (!Catalog.exists(disk, assembly.catalogFolder())) {
            throw Fault.request(
                    "there is no replica in " + assembly.catalogFolder().getParent());
        }
        try (Catalog catalog = Catalog.open(disk, assembly.catalogFolder(), Clock.systemUTC())) {
            Version found = catalog.current();
            Standing.requireReadable(found);
            if (Standing.of(found) != Standing.REPLICA) {
                throw Fault.request("this database is not a replica");
            }
            Stores stores = new Stores(disk, assembly, clients);
            stores.requireMatch(found);
            stores.requireNotAheadOf(found);
            Tables unused = Recovery.reconcile(assembly, disk, found).forWriter();
            found.stores()
                    .keySet()
                    .forEach(store -> stores.objectTier(store).ifPresent(objects -> objects.takeOver(catalog, store)));
            new JournalFiles(disk, assembly.journalFolder()).deleteThrough(found.counter(Counter.CHECKPOINT));
            disk.syncFolder(assembly.journalFolder());
            List<Change> changes = new ArrayList<>(List.of(
                    Standing.PRIMARY.change(),
                    new Change.SetCounter(
                            Counter.NEXT_SEGMENT, found.counter(Counter.NEXT_SEGMENT) + Succession.LEAP)));
            changes.addAll(sparing(found, stores));
            catalog.leapTo(
                    Math.max(found.number(), found.counter(Counter.FOLLOWED_VERSION)) + Succession.LEAP, changes);
        }
    }

    /**
     * If the primary has deleted objects that the replica still lists, what it takes for garbage may be their
     * replacements.
     */
    private static List<Change> sparing(Version version, Stores stores) {
        List<Place> objects = version.segments()
                .map(StoredSegment::place)
                .filter(place -> stores.objectTier(place.store()).isPresent())
                .toList();
        long gone =
                Workers.REQUESTS
                        .map(
                                objects,
                                place -> stores.objectTier(place.store())
                                        .orElseThrow()
                                        .has(place))
                        .stream()
                        .filter(there -> !there)
                        .count();
        if (gone == 0) {
            return List.of();
        }
        LOG.warn(
                "the primary has replaced {} objects since this replica last heard from it; verify names them, and their dates can be loaded again from the newer objects beside them",
                gone);
        return version.garbage().keySet().stream()
                .filter(place -> stores.objectTier(place.store()).isPresent())
                .<Change>map(Change.RemoveGarbage::new)
                .toList();
    }
}
