package dev.varve.backup;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Pin;
import dev.varve.catalog.StoredBackup;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import dev.varve.fault.Attempts;
import dev.varve.fault.Fault;
import dev.varve.store.Stores;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** Takes and drops a writer's snapshots. Thread-safe. */
public final class Backups {
    private final Disk disk;
    private final Catalog catalog;
    private final Stores stores;

    public Backups(Disk disk, Catalog catalog, Stores stores) {
        this.disk = disk;
        this.catalog = catalog;
        this.stores = stores;
    }

    /**
     * Copies the newest version into a folder that is new or empty. It is recorded first, so a crash leaves it to be
     * dropped.
     */
    public synchronized void take(Path path) {
        if (!disk.list(path).isEmpty()) {
            throw Fault.request(path + " is not empty; give the snapshot a new folder");
        }
        BackupFolder folder = new BackupFolder(disk, path);
        try (Pin pin = catalog.pin()) {
            Version version = pin.version();
            StoredBackup backup = new StoredBackup(
                    UUID.randomUUID(), path.toString(), version.number(), version.counter(Counter.NEXT_SEGMENT));
            catalog.commit(List.of(new Change.PutBackup(backup)));
            Attempts attempts = new Attempts();
            if (!attempts.attempt(() -> fill(folder, backup, version))) {
                attempts.attempt(() -> drop(folder, List.of(backup.id()), version));
            }
            attempts.throwIfAny();
        }
    }

    /** Deletes a snapshot, and lets go of its objects. One whose folder is gone is known by where it was taken. */
    public synchronized void drop(Path path) {
        BackupFolder folder = new BackupFolder(disk, path);
        Version version = catalog.current();
        Optional<BackupFolder.Contents> contents = folder.read();
        List<UUID> ids = contents.filter(found -> found.version().database().equals(version.database()))
                .map(found -> List.of(found.id()))
                .orElseGet(() -> version.backups().values().stream()
                        .filter(backup ->
                                contents.isEmpty() && backup.location().equals(path.toString()))
                        .map(StoredBackup::id)
                        .toList());
        if (ids.isEmpty()) {
            throw Fault.request("this database has no snapshot at " + path);
        }
        drop(folder, ids, contents.map(BackupFolder.Contents::version).orElse(version));
    }

    private void fill(BackupFolder folder, StoredBackup backup, Version version) {
        Folders.create(disk, folder.path());
        Map<Path, Path> copies = new LinkedHashMap<>();
        version.segments()
                .map(StoredSegment::place)
                .filter(place -> stores.has(place.store()))
                .forEach(place -> copies.put(stores.path(place), folder.of(place)));
        Copies.ofFolders(disk, copies);
        folder.write(new BackupFolder.Contents(
                backup.id(), version.with(version.number(), List.of(new Change.PutBackup(backup)))));
    }

    private void drop(BackupFolder folder, List<UUID> ids, Version version) {
        folder.delete(version.stores().keySet());
        catalog.commit(ids.stream().map(Change.RemoveBackup::new).toList());
    }
}
