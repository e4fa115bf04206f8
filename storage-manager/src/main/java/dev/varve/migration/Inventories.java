package dev.varve.migration;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Garbage;
import dev.varve.catalog.Place;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.Version;
import dev.varve.event.Operation;
import dev.varve.fault.Attempts;
import dev.varve.fault.Fault;
import dev.varve.inventory.Inventory;
import dev.varve.inventory.Tarball;
import dev.varve.policy.Tier;
import dev.varve.schema.SchemaJson;
import dev.varve.schema.Tables;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectTier;
import dev.varve.store.Stores;
import dev.varve.writedown.Yard;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows up the commits that change an object tier: it replaces the tier's inventory, and {@code reloadTimeout} later
 * deletes the objects that have left it. It works from what the catalog and the store say, so whatever a failure or a
 * crash leaves undone is done by the next call. Thread-safe.
 */
public final class Inventories {
    private static final Logger LOG = LoggerFactory.getLogger(Inventories.class);

    private final AssemblySpec assembly;
    private final Tables tables;
    private final Stores stores;
    private final Catalog catalog;
    private final Yard yard;
    private final Clock clock;

    /** The tiers whose last upkeep failed. */
    private final Set<Tier> behind = ConcurrentHashMap.newKeySet();

    public Inventories(AssemblySpec assembly, Tables tables, Stores stores, Catalog catalog, Yard yard, Clock clock) {
        this.assembly = assembly;
        this.tables = tables;
        this.stores = stores;
        this.catalog = catalog;
        this.yard = yard;
        this.clock = clock;
    }

    /** Sees to every object tier. */
    public void update(Attempts attempts) {
        update(tier -> true, attempts);
    }

    /** Sees to the tiers whose segments differ from an earlier version's. A failure is logged. */
    public void updateChangedSince(Version before) {
        logging(tier -> !segmentsOf(tier, before).equals(segmentsOf(tier, catalog.current())));
    }

    /** Sees to the tiers that have objects to delete or a failure to make up for. A failure is logged. */
    public void catchUp() {
        logging(tier -> behind.contains(tier)
                || !yard.deletable(storeOf(tier), garbage -> true).isEmpty());
    }

    /** Sees to every object tier. A failure is logged. */
    public void start() {
        logging(tier -> true);
    }

    private void logging(Predicate<Tier> wanted) {
        Attempts attempts = new Attempts();
        update(wanted, attempts);
        attempts.faults()
                .forEach(fault -> Operation.warn(LOG, "an object tier is not up to date yet: {}", fault.getMessage()));
    }

    /**
     * A date that has moved from one object tier to a later one must be listed there before it is unlisted here. So the
     * later tiers go first, all from one version, and a failure to list holds back the tiers before.
     */
    private void update(Predicate<Tier> wanted, Attempts attempts) {
        List<Tier> tiers = assembly.policy().objectTiers().stream()
                .dropWhile(wanted.negate())
                .toList();
        if (tiers.isEmpty()) {
            return;
        }
        synchronized (this) {
            behind.addAll(tiers);
            Version version = catalog.current();
            for (int i = tiers.size() - 1; i >= 0; i--) {
                Tier tier = tiers.get(i);
                String key = tier.inventory();
                if (key != null && !attempts.attempt(() -> publish(tier, key, version.extract(storeOf(tier))))) {
                    return;
                }
                if (attempts.attempt(() -> sweep(tier))) {
                    behind.remove(tier);
                }
            }
        }
    }

    private void sweep(Tier tier) {
        long waited = clock.millis() - assembly.settings().reloadTimeout().toMillis();
        List<Place> places = yard.deletable(
                storeOf(tier),
                garbage -> tier.inventory() == null || !garbage.wasShown() || garbage.unlistedAt() <= waited);
        if (!places.isEmpty()) {
            yard.claim(tier);
            yard.deleteObjects(places);
        }
    }

    private void publish(Tier tier, String key, Version version) {
        yard.requireOwn(tier);
        ObjectTier objects = stores.objectTier(storeOf(tier)).orElseThrow();
        Optional<ObjectTier.Found> found = objects.inventory(key);

        Inventory inventory = new Inventory(
                tier.name(),
                tier.remote().prefix(),
                key,
                assembly.settings().reloadTimeout(),
                SchemaJson.write(tables),
                version);
        found.ifPresent(old -> requireOwn(old.inventory(), inventory, objects.describe(key)));
        if (found.filter(old -> old.inventory().showsTheSameAs(inventory)).isEmpty()) {
            yard.claim(tier);
            objects.replace(key, Tarball.pack(inventory, clock.instant()), found.map(ObjectTier.Found::version));
        }
        List<Change> unlisted = new ArrayList<>();
        version.garbage().forEach((place, garbage) -> {
            if (garbage.unlistedAt() == Garbage.STILL_LISTED) {
                unlisted.add(new Change.AddGarbage(place, new Garbage(garbage.since(), clock.millis())));
            }
        });
        if (!unlisted.isEmpty()) {
            catalog.commit(unlisted);
        }
    }

    private static void requireOwn(Inventory old, Inventory fresh, String name) {
        if (!old.catalog().database().equals(fresh.catalog().database())) {
            throw new Fault(
                    Fault.Kind.IO,
                    name + " is the inventory of database " + old.catalog().database()
                            + "; give the tier's inventory another location");
        }
    }

    private List<StoredSegment> segmentsOf(Tier tier, Version version) {
        UUID store = storeOf(tier);
        return version.segments()
                .filter(segment -> segment.place().store().equals(store))
                .toList();
    }

    private UUID storeOf(Tier tier) {
        return stores.idOf(tier).orElseThrow();
    }
}
