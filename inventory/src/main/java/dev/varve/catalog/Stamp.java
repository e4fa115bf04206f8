package dev.varve.catalog;

import dev.varve.disk.Decoder;
import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.disk.Folders;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;

/**
 * The file or object in each store that says whose it is, which store it is, and which writer last had it.
 *
 * @param token in an object store, that of the last {@link Claim}; in a folder, zero
 */
public record Stamp(UUID database, UUID store, long epoch, long token) {
    public static final String NAME = "varve.stamp";

    private static final int MOST_BYTES = 4096;

    public static Path in(Path store) {
        return store.resolve(NAME);
    }

    public static Optional<Stamp> read(Disk disk, Path store) {
        return Folders.readAll(disk, in(store), MOST_BYTES).map(bytes -> decode(in(store), bytes));
    }

    public static Stamp decode(Object name, ByteBuffer bytes) {
        Decoder in = Envelope.STAMP.open(name, bytes.order(ByteOrder.LITTLE_ENDIAN));
        return new Stamp(in.uuid(), in.uuid(), in.int64(), in.int64());
    }

    public ByteBuffer encode() {
        return Envelope.STAMP.seal(
                out -> out.uuid(database).uuid(store).int64(epoch).int64(token));
    }

    public void write(Disk disk, Path folder) {
        Folders.create(disk, folder);
        Folders.replace(disk, in(folder), encode());
    }
}
