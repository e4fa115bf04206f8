package dev.varve.backup;

import dev.varve.catalog.Place;
import dev.varve.catalog.Version;
import dev.varve.disk.Decoder;
import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.disk.Folders;
import dev.varve.memory.Arena;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Optional;
import java.util.UUID;

/**
 * The folder of a snapshot. Its catalog is written last, so one without it is unfinished.
 *
 * <pre>
 * snapshot.catalog         envelope(id: uuid | database: uuid | checkpoint)
 * &lt;store id&gt;/&lt;path&gt;/     the files of each local segment
 * </pre>
 */
public record BackupFolder(Disk disk, Path path) {
    /** What a snapshot says of itself. */
    public record Contents(UUID id, Version version) {}

    public Path of(Place place) {
        return path.resolve(place.store().toString()).resolve(place.path());
    }

    public Optional<Contents> read() {
        return Folders.readAll(disk, catalog(), Arena.MAX_BYTES).map(bytes -> {
            Decoder in = Envelope.SNAPSHOT.open(catalog(), bytes);
            return new Contents(in.uuid(), Version.decode(catalog(), in));
        });
    }

    void write(Contents contents) {
        Folders.replace(
                disk,
                catalog(),
                Envelope.SNAPSHOT.seal(out -> contents.version().encode(out.uuid(contents.id()))));
    }

    /** Durably deletes only what a snapshot with these stores has, its catalog first. */
    void delete(Collection<UUID> stores) {
        if (!disk.isFolder(path)) {
            return;
        }
        disk.delete(catalog());
        disk.delete(Folders.draftOf(catalog()));
        stores.forEach(store -> Folders.deleteTree(disk, path.resolve(store.toString())));
        disk.syncFolder(disk.delete(path) ? Folders.parent(path) : path);
    }

    private Path catalog() {
        return path.resolve("snapshot.catalog");
    }
}
