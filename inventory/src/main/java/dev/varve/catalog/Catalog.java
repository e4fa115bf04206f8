package dev.varve.catalog;

import static java.util.Objects.requireNonNull;

import dev.varve.disk.Disk;
import dev.varve.disk.Envelope;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.log.LogHeader;
import dev.varve.log.LogWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The catalog as its one writer holds it. Thread-safe. */
public final class Catalog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Catalog.class);

    /** A checkpoint is written when the commits since the last take more room than it did, and at least this much. */
    private static final long LEAST_BYTES_BETWEEN_CHECKPOINTS = 64 << 10;

    private static final String LOCK = "writer.lock";

    private final Disk disk;
    private final Path folder;
    private final Disk.Held lock;
    private final Leases leases;
    private final TreeMap<Long, Integer> pins = new TreeMap<>();
    private volatile LogWriter log;
    private boolean closed;
    private long checkpointEnd;
    private @Nullable HighWater highWater;
    private volatile Version current;

    private Catalog(Disk disk, Path folder, Disk.Held lock, Leases leases, CatalogFile file) {
        this.disk = disk;
        this.folder = folder;
        this.lock = lock;
        this.leases = leases;
        this.current = file.version();
        this.checkpointEnd = file.checkpointEnd();
        disk.syncFolder(folder);
        this.log = LogWriter.resume(disk, CatalogFile.in(folder), file.header(), file.end());
    }

    public static boolean exists(Disk disk, Path folder) {
        return disk.size(CatalogFile.in(folder)).isPresent();
    }

    /** Deletes a catalog that can be read, has no writer and passes a test. */
    public static boolean discardIf(Disk disk, Path folder, Predicate<Version> test) {
        try (Disk.Held lock = disk.tryLock(folder.resolve(LOCK)).orElse(null)) {
            return lock != null
                    && CatalogFile.read(disk, folder, null)
                            .map(CatalogFile::version)
                            .filter(test)
                            .isPresent()
                    && disk.delete(CatalogFile.in(folder));
        } catch (Fault fault) {
            if (fault.kind() != Fault.Kind.CORRUPT) {
                throw fault;
            }
            return false;
        }
    }

    /** Takes the writer's lock, and opens the catalog or makes an empty one. Leases lapse by {@code wallClock}. */
    public static Catalog open(Disk disk, Path folder, Clock wallClock) {
        return open(disk, folder, wallClock, () -> Version.empty(UUID.randomUUID()));
    }

    /** As {@link #open(Disk, Path, Clock)}, with what a new catalog starts from. That is asked for under the lock. */
    public static Catalog open(Disk disk, Path folder, Clock wallClock, Supplier<Version> first) {
        Folders.create(disk, folder);
        Disk.Held lock = disk.tryLock(folder.resolve(LOCK))
                .orElseThrow(() -> new Fault(
                        Fault.Kind.LOCKED,
                        "another writer has the database whose catalog is in " + folder
                                + "; stop it first, or open the database read-only"));
        try {
            Leases leases = new Leases(disk, folder, wallClock);
            leases.prepare();
            Path path = CatalogFile.in(folder);
            if (!exists(disk, folder)) {
                draft(disk, folder, first.get()).close();
                disk.rename(Folders.draftOf(path), path);
            }
            disk.delete(Folders.draftOf(path));
            return new Catalog(
                    disk,
                    folder,
                    lock,
                    leases,
                    CatalogFile.read(disk, folder, null).orElseThrow());
        } catch (RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** The newest version. Its segments may be deleted at any time, unless it is pinned. */
    public Version current() {
        return current;
    }

    public Pin pin() {
        synchronized (pins) {
            Version version = current;
            pins.merge(version.number(), 1, Integer::sum);
            return new Pin(version, () -> unpin(version.number()));
        }
    }

    /**
     * Applies all the changes, durably, or none. If it fails and leaves the catalog {@linkplain #isBroken broken},
     * which of the two is known only on opening again.
     */
    public synchronized Version commit(List<? extends Change> changes) {
        if (closed) {
            throw Fault.closed();
        }
        if (!log.isBroken() && log.size() - checkpointEnd > Math.max(checkpointEnd, LEAST_BYTES_BETWEEN_CHECKPOINTS)) {
            checkpoint();
        }
        Commit commit = new Commit(current.number() + 1, List.copyOf(changes));
        Version next = current.after(commit);
        log.syncTo(log.append(List.of(commit.encode())));
        current = next;
        if (highWater != null) {
            highWater.raiseTo(next.number());
        }
        return next;
    }

    /** From now on, keeps a {@link HighWater} in a store's folder. */
    public synchronized void noteVersionsIn(Path store) {
        highWater = new HighWater(disk, store);
        highWater.raiseTo(current.number());
    }

    /** As {@link #commit}, for the last one before closing. If a version has these changes, its high water is whole. */
    public synchronized void commitLast(List<? extends Change> changes) {
        try (HighWater noted = requireNonNull(highWater)) {
            highWater = null;
            noted.settle(new HighWater.Mark(current.number(), false));
            commit(changes);
            log.seal();
            noted.settle(new HighWater.Mark(current.number(), true));
        }
    }

    /** As {@link #commit}, for a version with a number further on than the next. */
    public synchronized void leapTo(long number, List<? extends Change> changes) {
        Version next = current.with(number, changes);
        switchTo(draft(disk, folder, next));
        current = next;
    }

    public Optional<Fault> breakage() {
        return log.breakage();
    }

    public synchronized boolean isBroken() {
        return log.isBroken();
    }

    /** The garbage that no pin and no lease holds. There is none while the outcome of a commit is unknown. */
    public List<Place> unheldGarbage() {
        Version version = current;
        if (version.garbage().isEmpty() || isBroken()) {
            return List.of();
        }
        long leased = leases.oldestHeld().orElse(Long.MAX_VALUE);
        long oldest;
        synchronized (pins) {
            oldest = pins.isEmpty() ? leased : Math.min(leased, pins.firstKey());
        }
        return version.garbage().entrySet().stream()
                .filter(garbage -> garbage.getValue().since() <= oldest)
                .map(Map.Entry::getKey)
                .toList();
    }

    @Override
    public synchronized void close() {
        closed = true;
        try (lock;
                HighWater noted = highWater;
                LogWriter closing = log) {
            if (!closing.isBroken()) {
                closing.seal();
            }
        }
    }

    private void unpin(long version) {
        synchronized (pins) {
            pins.compute(version, (number, count) -> (count == null || count == 1) ? null : count - 1);
        }
    }

    private void checkpoint() {
        LogWriter fresh;
        try {
            fresh = draft(disk, folder, current);
        } catch (Fault fault) {
            LOG.warn("the catalog's checkpoint is put off: {}", fault.getMessage());
            return;
        }
        switchTo(fresh);
    }

    private void switchTo(LogWriter fresh) {
        Path path = CatalogFile.in(folder);
        try (LogWriter old = log) {
            log = fresh;
            checkpointEnd = fresh.size();
            disk.rename(Folders.draftOf(path), path);
            disk.syncFolder(folder);
        } catch (Fault fault) {
            throw fresh.breakWith(fault);
        }
    }

    private static LogWriter draft(Disk disk, Path folder, Version version) {
        LogHeader header = LogHeader.fresh(version.database(), version.number());
        LogWriter log = LogWriter.create(disk, Folders.draftOf(CatalogFile.in(folder)), Envelope.CATALOG, header);
        try {
            log.append(List.of(version.checkpoint().encode()));
            log.seal();
            return log;
        } catch (RuntimeException e) {
            log.close();
            throw e;
        }
    }
}
