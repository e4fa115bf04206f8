package dev.varve.engine;

import dev.varve.assembly.AssemblySpec;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Claim;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Partition;
import dev.varve.catalog.Place;
import dev.varve.catalog.Stamp;
import dev.varve.catalog.StoredStore;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.inventory.Inventory;
import dev.varve.policy.Tier;
import dev.varve.store.ObjectClients;
import dev.varve.store.ObjectTier;
import dev.varve.store.Stores;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a catalog from the object tiers' inventories, when the database's own is lost. It has those tiers' dates and
 * nothing else. Whatever the local tiers and the journal still hold is kept, and is never read or deleted.
 */
public final class Rebuild {
    private static final Logger LOG = LoggerFactory.getLogger(Rebuild.class);

    /** The lost catalog went on after the inventory was written. Numbers resume further on than it can have got. */
    private static final long LEAP = 1L << 32;

    private Rebuild() {}

    public static void run(AssemblySpec assembly, Disk disk, ObjectClients clients) {
        if (Catalog.exists(disk, assembly.catalogFolder())) {
            throw Fault.request("there is a catalog in " + assembly.catalogFolder()
                    + "; if it is beyond repair, move that folder away first");
        }
        Stores local = new Stores(disk, assembly, clients);
        local.requireNoCatalogElsewhere();
        Version version = recovered(assembly, clients, local);
        Recovery.reconcile(assembly, disk, version).forWriter();
        Catalog.open(disk, assembly.catalogFolder(), Clock.systemUTC(), () -> {
                    local.stamped().stream().sorted().forEach(folder -> setAside(folder, disk, version));
                    return version;
                })
                .close();
    }

    private static Version recovered(AssemblySpec assembly, ObjectClients clients, Stores local) {
        List<Inventory> inventories = new ArrayList<>();
        List<Change> changes = new ArrayList<>();
        long epoch = local.latestEpoch();
        for (Tier tier : assembly.policy().objectTiers()) {
            ObjectTier objects = clients.at(tier.remote());
            Stamp stamp = objects.stamp()
                    .orElseThrow(
                            () -> new Fault(
                                    Fault.Kind.IO,
                                    "tier '" + tier.name() + "' has no " + Stamp.NAME + " in " + tier.store()
                                            + ". Mount it, or if it has never held data leave it out of the assembly for the rebuild"));
            Inventory inventory = inventoryOf(tier, objects, stamp);
            inventories.add(inventory);
            changes.add(new Change.PutStore(new StoredStore(
                    inventory.store(),
                    Stores.roleOf(tier),
                    tier.store().toString(),
                    true,
                    new Claim(stamp.token(), stamp.token()))));
            epoch = Math.max(epoch, stamp.epoch());
        }
        if (inventories.stream()
                        .map(found -> found.catalog().database())
                        .distinct()
                        .count()
                != 1) {
            throw new Fault(
                    Fault.Kind.IO,
                    inventories.isEmpty()
                            ? "there is nothing to rebuild from: the assembly has no object tier"
                            : "the assembly's object tiers belong to different databases");
        }
        inventories.sort(Comparator.comparing(found -> -found.catalog().number()));
        Version newest = inventories.get(0).catalog();
        newest.tables().values().forEach(table -> changes.add(new Change.PutTable(table)));
        changes.addAll(segments(inventories));
        changes.add(new Change.SetCounter(Counter.EPOCH, epoch));
        changes.add(new Change.SetCounter(Counter.CLOSED_EPOCH, epoch));
        changes.add(new Change.SetCounter(Counter.LAST_END_OF_DAY, newest.counter(Counter.LAST_END_OF_DAY)));
        Stream.of(Counter.CHECKPOINT, Counter.NEXT_SEGMENT)
                .forEach(counter -> changes.add(new Change.SetCounter(counter, newest.counter(counter) + LEAP)));
        Version version =
                Version.of(newest.database(), Math.max(newest.number(), local.latestVersion()) + LEAP, changes);
        local.requireMatch(version);
        return version;
    }

    private static Inventory inventoryOf(Tier tier, ObjectTier objects, Stamp stamp) {
        return Optional.ofNullable(tier.inventory())
                .flatMap(objects::inventory)
                .map(ObjectTier.Found::inventory)
                .filter(found -> found.catalog().database().equals(stamp.database())
                        && found.store().equals(stamp.store()))
                .orElseThrow(() -> new Fault(
                        Fault.Kind.IO,
                        "tier '" + tier.name() + "' has been written, and "
                                + (tier.inventory() == null
                                        ? "keeps no inventory"
                                        : "its inventory is not at " + objects.describe(tier.inventory()))
                                + "; without one its dates cannot be recovered"));
    }

    /** A partition that was moving from one object tier to another may be in both inventories. The newer counts. */
    private static List<Change> segments(List<Inventory> newestFirst) {
        List<Change> changes = new ArrayList<>();
        Set<Partition> taken = new HashSet<>();
        for (Inventory inventory : newestFirst) {
            Version part = inventory.catalog();
            part.segments()
                    .filter(segment -> !taken.contains(segment.partition()))
                    .forEach(segment -> changes.add(new Change.AddSegment(segment)));
            taken.addAll(part.partitions().keySet());
            part.garbage().forEach((place, garbage) -> changes.add(new Change.AddGarbage(place, garbage)));
        }
        return changes;
    }

    private static void setAside(Path folder, Disk disk, Version version) {
        Path aside = folder.resolve("unrecovered-" + version.counter(Counter.EPOCH));
        List<String> names = disk.list(folder).stream().filter(Rebuild::isOwn).toList();
        if (!names.isEmpty()) {
            Folders.create(disk, aside);
            names.forEach(name -> disk.rename(folder.resolve(name), aside.resolve(name)));
            disk.syncFolder(aside);
            disk.syncFolder(folder);
            LOG.warn("rows that were not in an object tier are not recovered; their files are now in {}", aside);
        }
    }

    /** A journal file, or the folder of an ordinal, a date or the undated tables. */
    private static boolean isOwn(String name) {
        return name.matches("\\d+(\\.journal)?|\\d{4}-\\d\\d-\\d\\d|" + Place.UNDATED);
    }
}
