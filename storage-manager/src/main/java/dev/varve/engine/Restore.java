package dev.varve.engine;

import static java.util.Objects.requireNonNull;

import dev.varve.archive.Moment;
import dev.varve.archive.Trail;
import dev.varve.backup.BackupFolder;
import dev.varve.backup.Copies;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Claim;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Stamp;
import dev.varve.catalog.Standing;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.StoredStore;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.event.Events;
import dev.varve.fault.Attempts;
import dev.varve.fault.Fault;
import dev.varve.pipeline.Sorting;
import dev.varve.segment.LocalBody;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectClients;
import dev.varve.store.ObjectTier;
import dev.varve.store.Stores;
import dev.varve.work.Workers;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Makes a database from a snapshot, where there is no catalog. Everything is checked first and the catalog is written
 * last, so one that is cut short can be run again.
 */
public final class Restore {
    /**
     * What the restored database may do with the object tiers, which it shares with the one that the snapshot is of.
     */
    public enum Sharing {
        READ,
        TAKE_OVER
    }

    private final AssemblySpec assembly;
    private final Disk disk;
    private final BackupFolder backup;
    private final Version saved;
    private final Stores stores;

    /** The folder for each local store that has segments. */
    private final Map<UUID, Path> folders = new HashMap<>();

    private Restore(AssemblySpec assembly, Disk disk, BackupFolder backup, Stores stores) {
        this.assembly = assembly;
        this.disk = disk;
        this.backup = backup;
        this.stores = stores;
        this.saved = backup.read()
                .orElseThrow(() -> Fault.request("there is no finished snapshot in " + backup.path()))
                .version();
    }

    public static void run(AssemblySpec assembly, Disk disk, ObjectClients clients, Path snapshot, Sharing sharing) {
        Stores stores = Succession.vacated(assembly, disk, clients);
        new Restore(assembly, disk, new BackupFolder(disk, snapshot), stores).run(sharing, Standing.PRIMARY);
    }

    /**
     * Also replays the changes that came after the snapshot, up to some moment. Until that is done, the database takes
     * no writer.
     */
    public static Trail.Played run(
            AssemblySpec assembly, Disk disk, ObjectClients clients, Path snapshot, Sharing sharing, Moment until) {
        Restore restore = new Restore(
                assembly, disk, new BackupFolder(disk, snapshot), Succession.vacated(assembly, disk, clients));
        Version saved = restore.saved;
        Trail.Played taken = new Trail.Played(
                0,
                saved.counter(Counter.CHECKPOINT),
                Instant.ofEpochMilli(saved.counter(Counter.LAST_END_OF_INTERVAL)));
        if (until.sideOf(taken.position(), taken.time()) > 0) {
            throw Fault.request("the snapshot is later than that: it has position " + taken.position() + ", of "
                    + taken.time() + "; restore an earlier one");
        }
        Moment from = new Moment.Position(taken.position() + 1);
        new Trail(assembly, disk, clients, null).requireReach(saved.timeline(), from, until);
        restore.run(sharing, Standing.RESTORING);
        Trail.Played played;
        AssemblySpec unjournalled = assembly.with(assembly.settings().withoutJournal());
        try (Writer writer = new Writer(
                unjournalled, disk, clients, new Events(Clock.systemUTC(), event -> {}), Standing.RESTORING)) {
            Core core = Core.of(
                    writer, null, new Sorting.Means(disk, assembly.settings().sortLimit()), Clock.systemUTC());
            played = new Trail(assembly, disk, clients, null)
                    .play(saved.timeline(), from, until, new Replay(core, assembly, saved));
        }
        try (Catalog catalog = Catalog.open(disk, assembly.catalogFolder(), Clock.systemUTC())) {
            catalog.commit(List.of(Standing.PRIMARY.change()));
        }
        return played.changes() == 0 ? taken : played;
    }

    private void run(Sharing sharing, Standing standing) {
        saved.stores().values().stream()
                .filter(store -> !store.holdsObjects() && saved.holdsSegmentsIn(store.id()))
                .forEach(store -> folders.put(
                        store.id(),
                        Stores.localTierLike(store, assembly, "the snapshot").folder()));
        List<StoredSegment> local = saved.segments()
                .filter(segment -> folders.containsKey(segment.place().store()))
                .toList();
        Attempts damage = new Attempts();
        Workers.ALL_CORES
                .map(local, segment -> LocalBody.verify(disk, backup.of(segment.place()), segment.summary()))
                .forEach(found -> found.forEach(damage::add));
        damage.throwIfAny();

        Version version = Succession.after(saved, saved.counter(Counter.EPOCH), stores);
        stores.requireMatch(version.with(
                version.number(),
                local.stream()
                        .map(segment -> new Change.RemoveSegment(segment.partition(), segment.place()))
                        .toList()));
        Succession.install(
                assembly, disk, stores, version.with(version.number(), startingChanges(sharing, standing)), () -> {
                    Map<Path, Path> copies = new LinkedHashMap<>();
                    local.stream()
                            .map(StoredSegment::place)
                            .forEach(place -> copies.put(
                                    backup.of(place),
                                    requireNonNull(folders.get(place.store())).resolve(place.path())));
                    Copies.ofFolders(disk, copies);
                    folders.forEach((store, folder) ->
                            new Stamp(saved.database(), store, version.counter(Counter.EPOCH), 0).write(disk, folder));
                });
    }

    /** What was being written or deleted when the snapshot was taken is the other database's affair. */
    private List<Change> startingChanges(Sharing sharing, Standing standing) {
        List<Change> changes = new ArrayList<>(List.of(standing.change()));
        saved.garbage().keySet().forEach(place -> changes.add(new Change.RemoveGarbage(place)));
        for (StoredStore store : saved.stores().values()) {
            long token = stores.objectTier(store.id())
                    .filter(tier -> sharing == Sharing.TAKE_OVER)
                    .flatMap(ObjectTier::stamp)
                    .map(Stamp::token)
                    .orElse(0L);
            changes.add(new Change.PutStore(store.with(new Claim(token, token))));
        }
        return changes;
    }
}
