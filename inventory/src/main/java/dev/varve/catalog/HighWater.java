package dev.varve.catalog;

import dev.varve.disk.Disk;
import dev.varve.disk.DiskFile;
import dev.varve.disk.Envelope;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file, kept away from the catalog, that names a version which the catalog has durably reached. Without it a catalog
 * that has been cut short would pass for one whose last commit was torn, and the files of the lost commits for garbage.
 *
 * <p>It is overwritten after each commit and replaced whole on closing. A crash may leave it behind or unreadable,
 * which says less, and never ahead.
 */
public final class HighWater implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(HighWater.class);
    private static final int MOST_BYTES = 4096;

    private final Disk disk;
    private final Path path;
    private final DiskFile file;

    /** {@code sealed} says that the catalog was closed at that version. */
    public record Mark(long version, boolean sealed) {}

    HighWater(Disk disk, Path store) {
        this.disk = disk;
        this.path = in(store);
        this.file = disk.size(in(store)).isPresent() ? disk.edit(in(store)) : disk.create(in(store));
    }

    public static Path in(Path store) {
        return store.resolve("varve.version");
    }

    /** Zero if the store does not say. */
    public static long read(Disk disk, Path store) {
        return mark(disk, store).map(Mark::version).orElse(0L);
    }

    /** Empty if it is missing or damaged. */
    public static Optional<Mark> mark(Disk disk, Path store) {
        return Folders.readAll(disk, in(store), MOST_BYTES)
                .filter(Envelope.STAMP::isIntact)
                .map(bytes -> Envelope.STAMP.open(in(store), bytes))
                .map(in -> new Mark(in.int64(), in.flag()));
    }

    void raiseTo(long version) {
        tolerating(() -> file.write(0, encode(new Mark(version, false))));
    }

    @Override
    public void close() {
        tolerating(file::close);
    }

    /** Leaves the file whole and durable, whatever became of earlier writes. */
    void settle(Mark mark) {
        Folders.replace(disk, path, encode(mark));
    }

    private static ByteBuffer encode(Mark mark) {
        return Envelope.STAMP.seal(out -> out.int64(mark.version()).flag(mark.sealed()));
    }

    /** Nothing after a commit may fail it. */
    private static void tolerating(Runnable step) {
        try {
            step.run();
        } catch (Fault fault) {
            LOG.warn("the catalog's version could not be noted: {}", fault.getMessage());
        }
    }
}
