package dev.varve.engine;

import dev.varve.catalog.Change;
import dev.varve.catalog.Claim;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Partition;
import dev.varve.catalog.Stamp;
import dev.varve.catalog.StoredStore;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.inventory.Inventory;
import dev.varve.policy.Tier;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectClients;
import dev.varve.store.ObjectTier;
import dev.varve.store.Stores;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Makes a catalog from the object tiers' inventories, when the database's own is lost. It has those tiers' dates and
 * nothing else. Whatever the local tiers and the journal still hold is kept, and is never read or deleted.
 */
public final class Rebuild {
    private Rebuild() {}

    public static void run(AssemblySpec assembly, Disk disk, ObjectClients clients) {
        Stores local = Succession.vacated(assembly, disk, clients);
        Version version = recovered(assembly, clients, local);
        local.requireMatch(version);
        Succession.install(assembly, disk, local, version, () -> {});
    }

    private static Version recovered(AssemblySpec assembly, ObjectClients clients, Stores local) {
        List<Inventory> inventories = new ArrayList<>();
        List<Change> changes = new ArrayList<>();
        long epoch = 0;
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
        newest.backups().values().forEach(backup -> changes.add(new Change.PutBackup(backup)));
        newest.counters().forEach((counter, value) -> changes.add(new Change.SetCounter(counter, value)));
        changes.add(new Change.SetCounter(Counter.CHECKPOINT, newest.counter(Counter.CHECKPOINT) + Succession.LEAP));
        return Succession.after(Version.of(newest.database(), newest.number(), changes), epoch, local);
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
}
