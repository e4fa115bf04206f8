package dev.varve.store;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.objects.ObjectStore;
import dev.varve.objects.ObjectStores;
import dev.varve.objects.RangeCache;
import dev.varve.policy.Store;
import dev.varve.spec.ObjectAccess;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** A database's clients of object stores, and the cache that they share. Thread-safe. */
public final class ObjectClients implements AutoCloseable {
    private final Disk disk;
    private final Function<Store.Remote, ObjectStore> connector;
    private final RangeCache cache;
    private final Fetcher fetcher;
    private final Map<Store.Remote, ObjectStore> clients = new HashMap<>();
    private boolean closed;

    public ObjectClients(ObjectAccess access, Disk disk) {
        this(access, disk, store -> ObjectStores.open(store, access.environment(), disk));
    }

    /** {@code connector} is called when a bucket is first used. */
    public ObjectClients(ObjectAccess access, Disk disk, Function<Store.Remote, ObjectStore> connector) {
        Path folder = access.cacheFolder();
        this.disk = disk;
        this.connector = connector;
        this.cache = folder == null
                ? new RangeCache(disk, Path.of(""), 0)
                : new RangeCache(disk, folder, access.cacheBytes());
        this.fetcher = new Fetcher(cache);
    }

    public ObjectTier at(Store.Remote location) {
        return new ObjectTier(location, this, fetcher);
    }

    @Override
    public synchronized void close() {
        closed = true;
        clients.values().forEach(ObjectStore::close);
        clients.clear();
        cache.close();
    }

    /** A folder that stands in for a bucket is made by the first write. */
    public boolean isMade(Store.Remote location) {
        return location.service() != Store.Service.FILE || disk.isFolder(Path.of(location.bucket()));
    }

    /** For the whole bucket. */
    public synchronized ObjectStore client(Store.Remote location) {
        if (closed) {
            throw Fault.closed();
        }
        return clients.computeIfAbsent(new Store.Remote(location.service(), location.bucket(), ""), connector);
    }
}
