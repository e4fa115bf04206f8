package dev.varve.store;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Claim;
import dev.varve.catalog.Counter;
import dev.varve.catalog.HighWater;
import dev.varve.catalog.Place;
import dev.varve.catalog.Stamp;
import dev.varve.catalog.StoredStore;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.policy.Store;
import dev.varve.policy.Tier;
import dev.varve.segment.LocalBody;
import dev.varve.segment.SegmentBody;
import dev.varve.segment.Summary;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.ObjectAccess;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/**
 * The stores of a database: a folder for each local tier, the journal's, and the object tiers. The catalog knows a
 * store by the id in its stamp, so it may be moved and its tier renamed, and an empty one is never taken for the one
 * that was there.
 */
public final class Stores {
    private static final String JOURNAL = "the journal";

    private final Disk disk;
    private final AssemblySpec assembly;
    private final ObjectTierIds objectIds;

    /** What each folder serves as. */
    private final Map<Path, String> roles = new LinkedHashMap<>();

    private final Map<Path, Stamp> stamps = new HashMap<>();
    private final Map<Path, Long> versions = new HashMap<>();
    private final Map<UUID, Path> folders = new HashMap<>();

    /** Reads the folders' stamps, and changes nothing. */
    public Stores(Disk disk, AssemblySpec assembly, ObjectClients clients) {
        this.objectIds = new ObjectTierIds(assembly.policy(), clients);
        this.disk = disk;
        this.assembly = assembly;
        for (Tier tier : assembly.policy().tiers()) {
            if (tier.store() instanceof Store.Local local) {
                roles.put(local.path(), roleOf(tier));
            }
        }
        roles.put(assembly.journalFolder(), JOURNAL);
        roles.keySet().forEach(folder -> Stamp.read(disk, folder).ifPresent(stamp -> adopt(folder, stamp)));
        stamps.keySet().forEach(folder -> versions.put(folder, HighWater.read(disk, folder)));
    }

    /** For messages. */
    public static String roleOf(Tier tier) {
        return "tier '" + tier.name() + "'";
    }

    /** The assembly's tier for the segments that another copy of the database has in a store. */
    public static Tier localTierLike(StoredStore store, AssemblySpec assembly, String owner) {
        return assembly.policy().tiers().stream()
                .filter(tier ->
                        tier.store() instanceof Store.Local && roleOf(tier).equals(store.role()))
                .findFirst()
                .orElseThrow(() -> new Fault(
                        Fault.Kind.ASSEMBLY,
                        owner + " has rows in " + store.role() + ", and the assembly has no local tier of that name"));
    }

    /** Fails if any folder belongs to a database. */
    public void requireUnstamped() {
        stamps.keySet().stream().sorted().findFirst().ifPresent(folder -> {
            throw refusal(folder + " belongs to a database; give the assembly new locations, or move that folder away");
        });
    }

    /** Fails if a folder that had a stamp no longer has it. */
    public void requireMounted() {
        stamps.keySet().stream()
                .filter(folder -> Stamp.read(disk, folder).isEmpty())
                .findFirst()
                .ifPresent(folder -> {
                    throw refusal(Stamp.in(folder) + " has gone; mount its disk");
                });
    }

    /** The stamps that a version's writer wrote in the assembly's folders, and that are not there. */
    public List<Path> missingStamps(Version version) {
        return roles.keySet().stream()
                .filter(folder -> version.counter(Counter.STAMPED_EPOCH) > 0
                        && !stamps.containsKey(folder)
                        && version.stores().values().stream()
                                .anyMatch(store -> store.location().equals(folder.toString())))
                .map(Stamp::in)
                .toList();
    }

    /** The catalog's place follows the first date tier, and so changes when a tier on another mount is put in front. */
    public void requireNoCatalogElsewhere() {
        for (Tier tier : assembly.policy().dateTiers()) {
            if (tier.mount().base() instanceof Store.Local base) {
                Path other = base.path().resolve(assembly.catalogFolder().getFileName());
                if (!other.equals(assembly.catalogFolder()) && Catalog.exists(disk, other)) {
                    throw refusal("the catalog is in " + other
                            + ", and belongs on the first date tier's mount; move that folder to "
                            + assembly.catalogFolder());
                }
            }
        }
    }

    /** Fails if a database has been here, and there is no catalog. A writer makes that before it stamps anything. */
    public void requireUnstampedOrCatalog() {
        if (Catalog.exists(disk, assembly.catalogFolder())) {
            return;
        }
        requireNoCatalogElsewhere();
        Optional<String> stamped = roles.keySet().stream()
                .filter(stamps::containsKey)
                .findFirst()
                .map(folder -> folder + ", the folder of " + roles.get(folder))
                .or(() -> objectIds.stamped().stream()
                        .findFirst()
                        .map(tier -> tier.store() + ", the store of " + roleOf(tier)));
        if (stamped.isPresent() && !Catalog.exists(disk, assembly.catalogFolder())) {
            boolean hasInventory = assembly.policy().objectTiers().stream().anyMatch(tier -> tier.inventory() != null);
            throw refusal(stamped.get() + ", belongs to a database, but there is no catalog in "
                    + assembly.catalogFolder() + ". Mount or restore the catalog, or give the assembly new locations"
                    + (hasInventory
                            ? ". 'varve rebuild' makes a catalog from the inventory, and with "
                                    + ObjectAccess.INVENTORY_VARIABLE + " a reader needs none"
                            : ""));
        }
    }

    /** Fails unless every stamp is this database's, and every store that holds something is here. */
    public void requireMatch(Version version) {
        stamps.forEach((folder, stamp) -> {
            if (!stamp.database().equals(version.database())) {
                throw refusal(folder + " belongs to database " + stamp.database() + ", and the catalog in "
                        + assembly.catalogFolder() + " is that of " + version.database());
            }
        });
        objectIds.match(version);
        Set<UUID> inUse = version.segments().map(s -> s.place().store()).collect(Collectors.toSet());
        for (StoredStore store : version.stores().values()) {
            boolean missing = store.role().equals(JOURNAL)
                    ? journalMayHoldEntries(version) && !isLastJournal(store, version)
                    : inUse.contains(store.id())
                            && !(store.holdsObjects() ? objectTier(store.id()).isPresent() : has(store.id()));
            if (missing) {
                throw refusal("the catalog expects data in the store of " + store.role() + ", last at "
                        + store.location() + ", but no " + (store.holdsObjects() ? "object tier" : "folder")
                        + " that the assembly names has its latest " + Stamp.NAME + "."
                        + " Mount it, or point the assembly at where it is now"
                        + (store.role().equals(JOURNAL) ? "" : "; a tier can be removed only once it is empty"));
            }
        }
    }

    /** Fails if the folders have seen a later version than this, which must have been read after them. */
    public void requireNotAheadOf(Version version) {
        stamps.forEach((folder, stamp) -> {
            boolean laterEpoch = stamp.epoch() > version.counter(Counter.EPOCH);
            if (laterEpoch || versions.getOrDefault(folder, 0L) > version.number()) {
                throw new Fault(
                        Fault.Kind.CORRUPT,
                        "the catalog in " + assembly.catalogFolder() + " is older than "
                                + (laterEpoch ? Stamp.in(folder) : HighWater.in(folder))
                                + ": it has been cut short, or replaced by an earlier copy");
            }
        });
    }

    /** Stamps every folder with the version's epoch, making it if need be, and returns what the catalog must learn. */
    public List<Change> stamp(Version version) {
        List<StoredStore> all = new ArrayList<>(objectIds.register(version));
        roles.forEach((folder, role) -> {
            Stamp stamp =
                    new Stamp(version.database(), idFor(folder, role, version), version.counter(Counter.EPOCH), 0);
            stamp.write(disk, folder);
            adopt(folder, stamp);
            all.add(new StoredStore(stamp.store(), role, folder.toString(), false, Claim.NONE));
        });
        return all.stream()
                .filter(store -> !store.equals(version.stores().get(store.id())))
                .<Change>map(Change.PutStore::new)
                .toList();
    }

    /** Empty for the stream tier, and for one that no writer has used. */
    public Optional<UUID> idOf(Tier tier) {
        return tier.store() instanceof Store.Local local
                ? Optional.ofNullable(stamps.get(local.path())).map(Stamp::store)
                : objectIds.idOf(tier);
    }

    /** The folders that have a stamp. */
    public Set<Path> stamped() {
        return Set.copyOf(stamps.keySet());
    }

    public long latestVersion() {
        return versions.values().stream().reduce(0L, Math::max);
    }

    public long latestEpoch() {
        return stamps.values().stream().mapToLong(Stamp::epoch).max().orElse(0);
    }

    /** Empty unless the store is one of the assembly's object tiers. */
    public Optional<ObjectTier> objectTier(UUID store) {
        return objectIds.objectTier(store);
    }

    /** Whether the store is one of the assembly's folders. */
    public boolean has(UUID store) {
        return folders.containsKey(store);
    }

    public Path folder(UUID store) {
        Path folder = folders.get(store);
        if (folder == null) {
            throw refusal("the catalog has data in store " + store + ", which is not among the assembly's tiers");
        }
        return folder;
    }

    public SegmentBody open(Place place, Summary summary, AtomicInteger mappings) {
        return objectTier(place.store())
                .map(bucket -> bucket.open(place, summary))
                .orElseGet(() -> new LocalBody(disk, path(place), summary, mappings));
    }

    public Path path(Place place) {
        return folder(place.store()).resolve(place.path());
    }

    /** A folder that the journal has moved from keeps its id, but not the epoch. */
    private boolean isLastJournal(StoredStore journal, Version version) {
        Stamp stamp = stamps.get(assembly.journalFolder());
        return stamp != null
                && stamp.store().equals(journal.id())
                && stamp.epoch() >= version.counter(Counter.STAMPED_EPOCH);
    }

    /** There is only ever one journal, so a new folder for it takes over the id. */
    private UUID idFor(Path folder, String role, Version version) {
        Optional<UUID> journal = version.stores().values().stream()
                .filter(store -> role.equals(JOURNAL) && store.role().equals(JOURNAL))
                .map(StoredStore::id)
                .findFirst();
        return journal.or(() -> Optional.ofNullable(stamps.get(folder)).map(Stamp::store))
                .orElseGet(UUID::randomUUID);
    }

    /** False only after a clean close with nothing left to write down. */
    public static boolean journalMayHoldEntries(Version version) {
        return version.counter(Counter.CLOSED_EPOCH) != version.counter(Counter.EPOCH)
                || version.counter(Counter.JOURNAL_SEALED) > version.counter(Counter.CHECKPOINT);
    }

    private void adopt(Path folder, Stamp stamp) {
        stamps.put(folder, stamp);
        Path other = folders.put(stamp.store(), folder);
        if (other != null && !other.equals(folder)) {
            throw refusal(
                    folder + " and " + other + " have the same stamp: one is a copy of the other, or a link to it");
        }
    }

    private static Fault refusal(String message) {
        return new Fault(Fault.Kind.IO, message);
    }
}
