package dev.varve.segment;

import dev.varve.disk.Appender;
import dev.varve.disk.Disk;
import dev.varve.disk.DiskFile;
import dev.varve.work.Workers;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.zip.CRC32C;

/** Writes a file extent by extent, and keeps its {@link FileMap}. */
final class ExtentWriter implements AutoCloseable {
    /** The disk is set to work each time this much is waiting, so that little is left for the last sync. */
    private static final long EARLY_SYNC_BYTES = 8L << 20;

    private final String name;
    private final DiskFile file;
    private final Durability durability;
    private final Appender out;
    private final List<FileMap.Extent> extents = new ArrayList<>();
    private CompletableFuture<?> syncing = CompletableFuture.completedFuture(true);
    private long syncStartedAt;

    ExtentWriter(Disk disk, Path folder, String name, Durability durability) {
        this.name = name;
        this.file = disk.create(folder.resolve(name));
        this.durability = durability;
        this.out = new Appender(file, 0);
    }

    long position() {
        return out.position();
    }

    void extent(List<ByteBuffer> pieces) {
        long start = out.position();
        CRC32C crc = new CRC32C();
        for (ByteBuffer piece : pieces) {
            crc.update(piece.duplicate());
            out.append(piece);
        }
        extents.add(new FileMap.Extent(start, Math.toIntExact(out.position() - start), (int) crc.getValue()));
        if (out.position() - syncStartedAt >= EARLY_SYNC_BYTES && syncing.isDone()) {
            startSync();
        }
    }

    /** Writes what is staged and starts the last sync, which {@link #awaitSync} waits for. */
    FileMap end() {
        out.flush();
        startSync();
        return new FileMap(name, extents);
    }

    void awaitSync() {
        Workers.await(syncing);
    }

    @Override
    public void close() {
        syncing.handle((result, failure) -> true).join();
        file.close();
    }

    private void startSync() {
        if (durability == Durability.SYNCED) {
            CompletableFuture<?> earlier = syncing;
            syncStartedAt = out.position();
            syncing = Workers.inBackground(() -> {
                Workers.await(earlier);
                file.sync();
            });
        }
    }
}
