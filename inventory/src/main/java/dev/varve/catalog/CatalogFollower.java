package dev.varve.catalog;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.work.Workers;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The catalog as any other process sees it, without the writer's lock. Thread-safe. */
public final class CatalogFollower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CatalogFollower.class);
    private static final int RENEWALS_PER_TERM = 3;

    private final Disk disk;
    private final Path folder;
    private final Leases leases;
    private final Duration term;
    private final Set<Lease> held = ConcurrentHashMap.newKeySet();
    private final ScheduledExecutorService renewer =
            Executors.newSingleThreadScheduledExecutor(Workers.daemons("varve-lease"));
    private final AtomicBoolean warned = new AtomicBoolean();
    private @Nullable CatalogFile file;

    /** A pin's lease lapses {@code term} after its last renewal, by {@code wallClock}. */
    @SuppressWarnings("FutureReturnValueIgnored") // Renewals end with the executor.
    public CatalogFollower(Disk disk, Path folder, Duration term, Clock wallClock) {
        this.disk = disk;
        this.folder = folder;
        this.leases = new Leases(disk, folder, wallClock);
        this.term = term;
        long period = Math.max(1, term.toMillis() / RENEWALS_PER_TERM);
        renewer.scheduleWithFixedDelay(this::renew, period, period, TimeUnit.MILLISECONDS);
    }

    /** The newest version on disk. It is empty, and numbered zero, until a writer has made the database. */
    public synchronized Version refresh() {
        Optional<CatalogFile> read = CatalogFile.read(disk, folder, file);
        if (read.isEmpty() && file != null) {
            throw Fault.corrupt(CatalogFile.in(folder), "it is missing");
        }
        file = read.orElse(null);
        return read.map(CatalogFile::version).orElseGet(() -> Version.empty(new UUID(0, 0)));
    }

    /** Fails if the last version that was read is this one, and its seal is gone. */
    public synchronized void requireSealed(long version) {
        if (file != null && file.version().number() == version && !file.end().sealed()) {
            throw Fault.corrupt(
                    CatalogFile.in(folder),
                    "it was closed with a seal, and has none at byte "
                            + file.end().offset());
        }
    }

    /**
     * Pins the newest version. The lease is taken first: a writer that commits a removal and then does not see the
     * lease has committed before this reads, and so the removed segment is not in the version.
     */
    public Pin pin() {
        Version known = refresh();
        if (known.number() == 0) {
            return Pin.unheld(known);
        }
        Lease lease = new Lease(known.number());
        held.add(lease);
        try {
            lease.renew();
            return new Pin(refresh(), lease::drop);
        } catch (RuntimeException e) {
            lease.drop();
            throw e;
        }
    }

    @Override
    public void close() {
        renewer.shutdownNow();
        held.forEach(Lease::drop);
    }

    void renew() {
        held.forEach(Lease::renew);
    }

    /** A reader that may not write there, as on a read-only mount, reads without protection. */
    private void tolerating(Runnable leaseWork) {
        try {
            leaseWork.run();
        } catch (Fault fault) {
            if (!warned.getAndSet(true)) {
                LOG.warn(
                        "reading without a lease, so a query may fail if a writer replaces its files: {}",
                        fault.getMessage());
            }
        }
    }

    private final class Lease {
        private final long version;
        private @Nullable Path path;

        Lease(long version) {
            this.version = version;
        }

        synchronized void renew() {
            if (held.contains(this)) {
                tolerating(() -> replaceWith(leases.take(version, term)));
            }
        }

        synchronized void drop() {
            held.remove(this);
            tolerating(() -> replaceWith(null));
        }

        private void replaceWith(@Nullable Path fresh) {
            Path old = path;
            path = fresh;
            if (old != null) {
                leases.drop(old);
            }
        }
    }
}
