package dev.varve;

import dev.varve.disk.Disk;
import dev.varve.disk.DiskFile;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The real disk, with a hook before each operation that changes something. The hook may wait, count or throw. Syncs go
 * no further than the hook, since no test here cuts the power.
 */
final class WatchedDisk implements Disk {
    private final Disk real = new LocalDisk();

    /** Takes the operation's name and its path. */
    volatile BiConsumer<String, Path> hook = (operation, path) -> {};

    volatile Consumer<Path> beforeList = folder -> {};

    /** Stands for that of every file system, if set. */
    volatile long capacity;

    volatile boolean links = true;

    final AtomicLong bytesWritten = new AtomicLong();
    final Set<Path> mapped = ConcurrentHashMap.newKeySet();

    static Fault noSpace(String operation, Path path) {
        return Fault.io(operation, path, new IOException("No space left on device"));
    }

    Database open(Assembly assembly) {
        return Database.open(assembly.spec(), Clock.systemUTC(), this);
    }

    void heal() {
        hook = (operation, path) -> {};
    }

    @Override
    public DiskFile create(Path file) {
        hook.accept("create", file);
        return watched(file, real.create(file));
    }

    @Override
    public DiskFile edit(Path file) {
        return watched(file, real.edit(file));
    }

    @Override
    public Optional<DiskFile> read(Path file) {
        return real.read(file);
    }

    @Override
    public Mapping map(Path file, long offset, int length) {
        mapped.add(file);
        return real.map(file, offset, length);
    }

    @Override
    public OptionalLong size(Path file) {
        return real.size(file);
    }

    @Override
    public OptionalLong fingerprint(Path file) {
        return real.fingerprint(file);
    }

    @Override
    public long capacity(Path folder) {
        return capacity > 0 ? capacity : real.capacity(folder);
    }

    @Override
    public boolean isFolder(Path path) {
        return real.isFolder(path);
    }

    @Override
    public List<String> list(Path folder) {
        beforeList.accept(folder);
        return real.list(folder);
    }

    @Override
    public void createFolder(Path folder) {
        hook.accept("createFolder", folder);
        real.createFolder(folder);
    }

    @Override
    public Path createScratch() {
        Path scratch = real.createScratch();
        hook.accept("createScratch", scratch);
        return scratch;
    }

    @Override
    public void syncFolder(Path folder) {
        hook.accept("syncFolder", folder);
    }

    @Override
    public void rename(Path from, Path to) {
        hook.accept("rename", to);
        real.rename(from, to);
    }

    @Override
    public boolean link(Path existing, Path name) {
        hook.accept("link", name);
        return links && real.link(existing, name);
    }

    @Override
    public boolean delete(Path path) {
        hook.accept("delete", path);
        return real.delete(path);
    }

    @Override
    public Optional<Held> tryLock(Path file) {
        return real.tryLock(file);
    }

    private DiskFile watched(Path path, DiskFile file) {
        return new DiskFile() {
            /** A write that fails has written half. */
            @Override
            public void write(long offset, ByteBuffer bytes) {
                int half = bytes.remaining() / 2;
                bytesWritten.addAndGet(bytes.remaining());
                file.write(offset, bytes.slice(bytes.position(), half));
                hook.accept("write", path);
                file.write(offset + half, bytes.position(bytes.position() + half));
            }

            @Override
            public void read(long offset, ByteBuffer into) {
                file.read(offset, into);
            }

            @Override
            public long size() {
                return file.size();
            }

            @Override
            public void truncate(long size) {
                hook.accept("truncate", path);
                file.truncate(size);
            }

            @Override
            public void sync() {
                hook.accept("sync", path);
            }

            @Override
            public void close() {
                file.close();
            }
        };
    }
}
