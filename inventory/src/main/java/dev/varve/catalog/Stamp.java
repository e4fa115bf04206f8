package dev.varve.catalog;

import dev.varve.disk.Decoder;
import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.disk.Folders;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;

/** The file in each store that says whose it is, which store it is, and which writer last had it. */
public record Stamp(UUID database, UUID store, long epoch) {
    private static final int MOST_BYTES = 4096;

    public static Path in(Path store) {
        return store.resolve("varve.stamp");
    }

    public static Optional<Stamp> read(Disk disk, Path store) {
        return Folders.readAll(disk, in(store), MOST_BYTES).map(bytes -> {
            Decoder in = Envelope.STAMP.open(in(store), bytes);
            return new Stamp(in.uuid(), in.uuid(), in.int64());
        });
    }

    public void write(Disk disk, Path folder) {
        Folders.create(disk, folder);
        Folders.replace(
                disk,
                in(folder),
                Envelope.STAMP.seal(out -> out.uuid(database).uuid(store).int64(epoch)));
    }
}
