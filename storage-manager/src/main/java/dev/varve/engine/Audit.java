package dev.varve.engine;

import dev.varve.archive.Archiver;
import dev.varve.catalog.CatalogFollower;
import dev.varve.catalog.HighWater;
import dev.varve.catalog.Pin;
import dev.varve.catalog.Place;
import dev.varve.catalog.Standing;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.fault.Attempts;
import dev.varve.fault.Fault;
import dev.varve.inventory.Inventory;
import dev.varve.journal.JournalFiles;
import dev.varve.journal.JournalReader;
import dev.varve.policy.Store;
import dev.varve.policy.Tier;
import dev.varve.segment.LocalBody;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.Epoch;
import dev.varve.store.ObjectClients;
import dev.varve.store.ObjectTier;
import dev.varve.store.Stores;
import dev.varve.work.Workers;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** What reading every stored byte again has found: a fault for each damaged file or object. */
public record Audit(long segments, long bytes, List<Fault> faults) {
    /**
     * Reads from the disk and the stores, whatever is cached: catalog, stamps, journal, inventories and every segment.
     */
    public static Audit of(AssemblySpec assembly, Disk disk, ObjectClients clients) {
        try (CatalogFollower catalog = new CatalogFollower(
                        disk, assembly.catalogFolder(), assembly.settings().reloadTimeout(), Clock.systemUTC());
                Pin pin = catalog.pin()) {
            Version version = pin.version();
            if (version.number() == 0) {
                throw new Fault(Fault.Kind.IO, "there is no catalog in " + assembly.catalogFolder());
            }
            Standing.requireReadable(version);
            Stores stores = new Stores(disk, assembly, clients);
            stores.requireMatch(version);
            stores.requireNotAheadOf(catalog.refresh());
            Attempts attempts = new Attempts();
            attempts.attempt(() -> checkJournal(assembly, disk, version, catalog));
            attempts.attempt(
                    () -> checkClosing(assembly.policy().dateTiers().get(0).folder(), disk, catalog));
            if (assembly.settings().journalArchive() != null && Standing.of(version) == Standing.PRIMARY) {
                Archiver.verify(new JournalFiles(disk, assembly.journalFolder()), version, attempts);
            }
            stores.missingStamps(version).forEach(stamp -> attempts.add(Fault.corrupt(stamp, "it is missing")));
            List<StoredSegment> local = version.segments()
                    .filter(s -> stores.has(s.place().store()))
                    .toList();
            Workers.ALL_CORES
                    .map(local, segment -> LocalBody.verify(disk, stores.path(segment.place()), segment.summary()))
                    .forEach(found -> found.forEach(attempts::add));
            for (Tier tier : assembly.policy().objectTiers()) {
                stores.idOf(tier)
                        .filter(version::holdsSegmentsIn)
                        .ifPresent(id -> checkTier(tier, clients.at(tier.remote()), version.extract(id), attempts));
            }
            return of(version, attempts);
        } catch (Fault fault) {
            return new Audit(0, 0, List.of(fault));
        }
    }

    /** Reads an inventory and every object in it. */
    public static Audit ofInventory(Store.Remote location, ObjectClients clients) {
        try {
            Inventory inventory = InventoryReader.fetch(location, clients);
            Attempts attempts = new Attempts();
            checkObjects(clients.at(InventoryReader.objectsOf(inventory, location)), inventory.catalog(), attempts);
            return of(inventory.catalog(), attempts);
        } catch (Fault fault) {
            return new Audit(0, 0, List.of(fault));
        }
    }

    private static Audit of(Version version, Attempts attempts) {
        return new Audit(
                version.segments().count(),
                version.segments().mapToLong(s -> s.summary().bytes()).sum(),
                attempts.faults());
    }

    private static void checkJournal(AssemblySpec assembly, Disk disk, Version version, CatalogFollower catalog) {
        JournalReader journal = new JournalReader(disk, assembly.journalFolder(), version);
        long lastFileStart = journal.lastFileStart();
        journal.readOn(entry -> {});
        if (!journal.isOvertakenBy(catalog.refresh())) {
            journal.requireWhole(lastFileStart);
            journal.requireSealed();
        }
    }

    /** A writer that is at work, or that crashed, may leave these half written. */
    private static void checkClosing(Path store, Disk disk, CatalogFollower catalog) {
        Version before = catalog.refresh();
        Optional<HighWater.Mark> mark = HighWater.mark(disk, store);
        if (catalog.refresh().number() == before.number() && Epoch.hasEnded(before)) {
            if (mark.orElseThrow(
                            () -> Fault.corrupt(HighWater.in(store), "it is missing, or does not match its checksum"))
                    .sealed()) {
                catalog.requireSealed(mark.get().version());
            }
        }
    }

    /** A store that cannot be reached is one fault, and not one for each object. */
    private static void checkTier(Tier tier, ObjectTier objects, Version part, Attempts attempts) {
        UUID store = part.stores().keySet().iterator().next();
        if (attempts.attempt(() -> objects.requireMatch(part, store))) {
            checkObjects(objects, part, attempts);
            Optional.ofNullable(tier.inventory())
                    .ifPresent(key -> attempts.attempt(() -> checkInventory(objects, key, part)));
        }
    }

    private static void checkObjects(ObjectTier objects, Version part, Attempts attempts) {
        Workers.REQUESTS
                .atMost(Workers.ALL_CORES.threads() * 2)
                .map(part.segments().toList(), segment -> {
                    Attempts one = new Attempts();
                    one.attempt(() -> objects.verify(segment.place(), segment.summary()));
                    return one.faults();
                })
                .forEach(found -> found.forEach(attempts::add));
    }

    /** An inventory may be a little behind the catalog or ahead of it, but must never list an object that is gone. */
    private static void checkInventory(ObjectTier objects, String key, Version part) {
        Version listed = objects.inventory(key)
                .orElseThrow(() -> Fault.corrupt(objects.describe(key), "it is missing; the next migration writes it"))
                .inventory()
                .catalog();
        Set<Place> kept = new HashSet<>(part.garbage().keySet());
        part.segments().forEach(segment -> kept.add(segment.place()));
        if (!listed.database().equals(part.database())
                || (listed.number() <= part.number()
                        && !listed.segments().allMatch(segment -> kept.contains(segment.place())))) {
            throw Fault.corrupt(objects.describe(key), "it lists objects that the catalog does not have");
        }
    }
}
