package dev.varve.engine;

import dev.varve.catalog.CatalogFollower;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Pin;
import dev.varve.catalog.Standing;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.journal.JournalReader;
import dev.varve.migration.Outlook;
import dev.varve.parameter.LiveSettings;
import dev.varve.parameter.ParameterStore;
import dev.varve.pipeline.Sorting;
import dev.varve.query.Planner;
import dev.varve.segment.SegmentCache;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectClients;
import dev.varve.store.Setting;
import dev.varve.store.Snapshot;
import dev.varve.store.Stores;
import dev.varve.stream.Generation;
import dev.varve.stream.StreamTier;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A database opened read-only, perhaps while another process writes it. Each snapshot first catches up with the catalog
 * and then with the journal, whose rows it keeps in a stream tier of its own.
 */
public final class Reader implements Engine {
    private static final Logger LOG = LoggerFactory.getLogger(Reader.class);

    private final AssemblySpec assembly;
    private final Disk disk;
    private final ObjectClients clients;
    private final Clock clock;
    private final CatalogFollower catalog;
    private final SegmentCache cache;
    private @Nullable State state;
    private boolean closed;

    /** What has been read of the journal since one version's checkpoint. */
    private record State(Version version, Setting setting, StreamTier rows, JournalReader journal) {}

    public Reader(AssemblySpec assembly, Disk disk, ObjectClients clients, Clock clock) {
        this.clients = clients;
        this.clock = clock;
        this.assembly = assembly;
        this.disk = disk;
        this.catalog = new CatalogFollower(
                disk, assembly.catalogFolder(), assembly.settings().reloadTimeout(), Clock.systemUTC());
        this.cache = new SegmentCache(SegmentCache.MOST_MAPPINGS);
        try (Snapshot first = snapshot()) {
            if (first.version().number() == 0) {
                LOG.warn("nothing has been written yet: there is no catalog in {}", assembly.catalogFolder());
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public synchronized Snapshot snapshot() {
        if (closed) {
            throw Fault.closed();
        }
        while (true) {
            try (Pin pin = catalog.pin()) {
                State current = follow(pin.version());
                if (catchUp(current)) {
                    pin.retain();
                    return new Snapshot(
                            current.setting(), current.rows().retainAll(), Generation::published, pin, () -> {});
                }
            }
        }
    }

    @Override
    public List<Outlook.Explained> planMigration() {
        try (Snapshot snapshot = snapshot()) {
            ParameterStore parameters = ParameterStore.readOnly(
                    this::snapshot,
                    new Planner(new Sorting.Means(disk, assembly.settings().sortLimit())));
            return Outlook.of(assembly, new LiveSettings(assembly).policy(parameters), stores(snapshot.version()), disk)
                    .explain(snapshot.version(), clock.instant());
        }
    }

    /**
     * Frees the rows that it has read from the journal, once no snapshot has them. The next snapshot reads them again.
     */
    public synchronized void forgetStream() {
        replace(null);
    }

    @Override
    public synchronized void close() {
        closed = true;
        replace(null);
        cache.close();
        catalog.close();
    }

    /** False if the writer has moved on so far that the journal no longer goes with the version. */
    private boolean catchUp(State current) {
        Version version = current.version();
        if (version.number() == 0) {
            return true;
        }
        long dayStart = version.counter(Counter.DAY_START);
        long lastFileStart = current.journal().lastFileStart();
        boolean reachedLiveFile = current.journal()
                .readOn(entry -> current.rows().replay(entry, current.setting().tables(), dayStart));
        Version newest = catalog.refresh();
        boolean superseded = current.journal().isOvertakenBy(newest);
        if (!newest.tables().equals(version.tables())
                || newest.counter(Counter.DAY_START) != dayStart
                || (superseded && !reachedLiveFile)) {
            return false;
        }
        if (!superseded) {
            current.journal().requireWhole(lastFileStart);
        }
        return true;
    }

    private State follow(Version version) {
        Standing.requireReadable(version);
        State before = state;
        if (before != null && before.version().number() == version.number()) {
            return before;
        }
        boolean sameSetting = before != null
                && before.version().tables().equals(version.tables())
                && before.version().stores().keySet().equals(version.stores().keySet())
                && before.version().counter(Counter.STAMPED_EPOCH) == version.counter(Counter.STAMPED_EPOCH);
        Setting setting = before != null && sameSetting ? before.setting() : setting(version);
        State next;
        if (before != null
                && sameSetting
                && before.version().counter(Counter.CHECKPOINT) == version.counter(Counter.CHECKPOINT)
                && before.version().counter(Counter.DAY_START) == version.counter(Counter.DAY_START)) {
            next = new State(version, setting, before.rows(), before.journal());
        } else {
            JournalReader journal = new JournalReader(disk, assembly.journalFolder(), version);
            next = new State(version, setting, new StreamTier(journal.position()), journal);
        }
        if (before != null) {
            forgetRemoved(before, version);
        }
        replace(next);
        return next;
    }

    private Setting setting(Version version) {
        return Setting.of(assembly, Recovery.reconcile(assembly, disk, version).forReader(), stores(version), cache);
    }

    private Stores stores(Version version) {
        Stores stores = new Stores(disk, assembly, clients);
        if (version.number() > 0) {
            stores.requireMatch(version);
            stores.requireNotAheadOf(catalog.refresh());
        } else {
            stores.requireUnstampedOrCatalog();
        }
        return stores;
    }

    /** A mapping would keep a deleted file's disk space. */
    private void forgetRemoved(State before, Version version) {
        before.version().partitions().forEach((partition, segments) -> {
            List<StoredSegment> now = version.segments(partition);
            segments.stream()
                    .filter(segment -> !now.contains(segment))
                    .forEach(segment -> cache.forget(segment.place()));
        });
    }

    private void replace(@Nullable State next) {
        if (state != null && (next == null || !next.rows().equals(state.rows()))) {
            state.rows().close();
        }
        state = next;
    }
}
