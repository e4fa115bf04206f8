package dev.varve.engine;

import dev.varve.catalog.Pin;
import dev.varve.catalog.Version;
import dev.varve.fault.Fault;
import dev.varve.inventory.Inventory;
import dev.varve.migration.Outlook;
import dev.varve.policy.Mount;
import dev.varve.policy.Store;
import dev.varve.schema.SchemaJson;
import dev.varve.segment.SegmentCache;
import dev.varve.store.ObjectClients;
import dev.varve.store.ObjectTier;
import dev.varve.store.Segments;
import dev.varve.store.Setting;
import dev.varve.store.Snapshot;
import dev.varve.stream.Generation;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * One object tier, read-only, known by its inventory alone. An object outlives its place in the inventory by
 * {@code reloadTimeout}. So a snapshot reads the inventory again when it is half that old, which leaves a query the
 * other half.
 */
public final class InventoryReader implements Engine {
    private final Store.Remote location;
    private final ObjectClients clients;
    private final Clock clock;
    private final SegmentCache cache = new SegmentCache(SegmentCache.MOST_MAPPINGS);
    private Loaded loaded;
    private boolean closed;

    private record Loaded(Version version, Setting setting, Instant from, Instant until) {}

    /** The location's prefix is the inventory's key. */
    public InventoryReader(Store.Remote location, ObjectClients clients, Clock clock) {
        this.location = location;
        this.clients = clients;
        this.clock = clock;
        this.loaded = load();
    }

    static Inventory fetch(Store.Remote location, ObjectClients clients) {
        return clients.at(location)
                .inventory(location.prefix())
                .orElseThrow(() -> new Fault(Fault.Kind.IO, "there is no inventory at " + location))
                .inventory();
    }

    /** Where an inventory's objects are. If it is further from the root than it was written, so are they. */
    static Store.Remote objectsOf(Inventory inventory, Store.Remote location) {
        if (!("/" + location.bucket() + "/" + location.prefix()).endsWith("/" + inventory.key())) {
            return new Store.Remote(location.service(), location.bucket(), inventory.prefix());
        }
        if (location.service() == Store.Service.FILE) {
            String path = Path.of(location.bucket(), location.prefix()).toString();
            return new Store.Remote(
                    location.service(),
                    Path.of(path.substring(0, path.length() - inventory.key().length()))
                            .toString(),
                    inventory.prefix());
        }
        String lead = location.prefix()
                .substring(
                        0,
                        Math.max(0, location.prefix().length() - inventory.key().length()));
        return new Store.Remote(
                location.service(), location.bucket(), (lead + inventory.prefix()).replaceFirst("/$", ""));
    }

    @Override
    public synchronized Snapshot snapshot() {
        if (closed) {
            throw Fault.closed();
        }
        Instant now = clock.instant();
        if (now.isBefore(loaded.from()) || !now.isBefore(loaded.until())) {
            loaded = load();
        }
        return new Snapshot(loaded.setting(), List.of(), Generation::published, Pin.unheld(loaded.version()), () -> {});
    }

    @Override
    public List<Outlook.Explained> planMigration() {
        throw new Fault(Fault.Kind.STATE, "an inventory has no policy; open the database by its catalog");
    }

    @Override
    public synchronized void close() {
        closed = true;
        cache.close();
    }

    private Loaded load() {
        Instant now = clock.instant();
        Inventory inventory = fetch(location, clients);
        ObjectTier objects = clients.at(objectsOf(inventory, location));
        Setting setting = new Setting(
                SchemaJson.read(inventory.schemas(), inventory.catalog()),
                new Segments(cache, (place, summary, mappings) -> objects.open(place, summary)),
                List.of(new Setting.TierStore(
                        inventory.tier(), Mount.Partition.DATE, objects.location(), Optional.of(inventory.store()))),
                Duration.ZERO);
        return new Loaded(
                inventory.catalog(),
                setting,
                now,
                now.plus(inventory.reloadTimeout().dividedBy(2)));
    }
}
