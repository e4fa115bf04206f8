package dev.varve.daemon.service;

import dev.varve.daemon.access.Access;
import dev.varve.daemon.custom.Extensions;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/** What the two servers work with, in a daemon or a gateway. Thread-safe. */
public abstract class Services implements AutoCloseable {
    private static final Duration DRAIN = Duration.ofSeconds(10);

    private final Bounds bounds;
    private final Semaphore streams;
    private final Access access;
    private final Extensions extensions;
    private final Room room = new Room(Runtime.getRuntime().maxMemory() / 16);
    private final Room roomForResults = new Room(Runtime.getRuntime().maxMemory() / 16);
    private final Meters meters;

    /** Each request holds this shared, so that stopping can wait for them. */
    private final ReentrantReadWriteLock requests = new ReentrantReadWriteLock();

    private volatile boolean stopping;

    /** A request under way. It ends on the thread that began it. */
    public interface Visit extends AutoCloseable {
        @Override
        void close();
    }

    protected Services(Map<String, String> environment, Bounds bounds) {
        this.bounds = bounds;
        this.streams = new Semaphore(Math.max(1, bounds.connections() / 2));
        this.access = new Access(environment);
        this.extensions = new Extensions(environment);
        this.meters = new Meters();
    }

    /**
     * Takes a place for an endless answer, until the result is run. Those get half the connections, so that publishers
     * have the rest.
     */
    public Runnable admitStream() {
        if (!streams.tryAcquire()) {
            throw new Refusal(
                    Refusal.UNAVAILABLE,
                    "half of the " + bounds.connections()
                            + " connections are streams of events already; raise VARVE_MAX_CONNECTIONS");
        }
        return streams::release;
    }

    /** The database, for all but queries. A gateway refuses. */
    public abstract Node node();

    public abstract Queries queries();

    /** The payload of {@code getMeta}. */
    public abstract Map<String, @Nullable Object> meta();

    /** The payload of {@code ping}: whether any query could be answered. */
    public abstract boolean isWhole();

    /** Ends whatever clients could otherwise keep going. */
    protected abstract void stopServing();

    public final Visit visit() {
        if (stopping || !requests.readLock().tryLock()) {
            throw Refusal.stopping();
        }
        return requests.readLock()::unlock;
    }

    public final Access access() {
        return access;
    }

    public final Bounds bounds() {
        return bounds;
    }

    public final Room room() {
        return room;
    }

    public final Room roomForResults() {
        return roomForResults;
    }

    public final Meters meters() {
        return meters;
    }

    /** Takes no more requests, and gives those under way some time to be answered. */
    public final void drain() {
        stopping = true;
        stopServing();
        try {
            if (requests.writeLock().tryLock(DRAIN.toSeconds(), TimeUnit.SECONDS)) {
                requests.writeLock().unlock();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        meters.close();
    }

    protected final Extensions extensions() {
        return extensions;
    }

    public final boolean isStopping() {
        return stopping;
    }
}
