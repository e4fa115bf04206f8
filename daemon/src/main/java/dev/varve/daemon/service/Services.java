package dev.varve.daemon.service;

import dev.varve.Event;
import dev.varve.daemon.access.Access;
import dev.varve.disk.LocalDisk;
import dev.varve.engine.Internals;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;

/** What both servers work with. They start before the database has recovered, so that its progress can be watched. Thread-safe. */
public final class Services implements AutoCloseable {
    private static final Duration RECOVERY_WAIT = Duration.ofSeconds(30);
    private static final Duration DRAIN = Duration.ofSeconds(10);

    private final Node.Setting setting;
    private final Access access;
    private final Room room = new Room(Runtime.getRuntime().maxMemory() / 16);
    private final Room roomForResults = new Room(Runtime.getRuntime().maxMemory() / 16);
    private final Meters meters;
    private final EventLog events;
    private final List<Consumer<Event>> listeners = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Optional<Node>> node = new CompletableFuture<>();

    /** Each request holds this shared, so that stopping can wait for them. */
    private final ReentrantReadWriteLock requests = new ReentrantReadWriteLock();

    private volatile boolean stopping;

    /** A request under way. It ends on the thread that began it. */
    public interface Visit extends AutoCloseable {
        @Override
        void close();
    }

    public Services(Node.Setting setting) {
        this.setting = setting;
        this.access = new Access(setting.environment());
        this.events = new EventLog(
                new LocalDisk(), Internals.ofAssembly(setting.assembly()).daemonFolder());
        this.meters = new Meters();
    }

    /** Opens the database. Returns when it has recovered. */
    public void open() {
        node.complete(Optional.of(new Node(setting, meters, event -> {
            events.add(Internals.ofEvent(event));
            meters.see(Internals.ofEvent(event));
            listeners.forEach(listener -> listener.accept(event));
        })));
    }

    /** Waits a while for recovery. */
    public Node node() {
        Optional<Node> opened = node.isDone()
                ? node.join()
                : node.copy()
                        .completeOnTimeout(Optional.empty(), RECOVERY_WAIT.toMillis(), TimeUnit.MILLISECONDS)
                        .join();
        return opened.orElseThrow(() -> new Refusal(
                Refusal.UNAVAILABLE, stopping ? "the daemon is stopping" : "the database is still recovering"));
    }

    /** What somebody must see to, if anything. */
    public Optional<String> trouble() {
        return node.getNow(Optional.empty()).flatMap(Node::trouble);
    }

    public boolean isReady() {
        return node.isDone() && !stopping && trouble().isEmpty();
    }

    public Visit visit() {
        if (stopping || !requests.readLock().tryLock()) {
            throw new Refusal(Refusal.UNAVAILABLE, "the daemon is stopping");
        }
        return requests.readLock()::unlock;
    }

    public List<Map<String, Object>> events(int count) {
        if (!setting.writes()) {
            events.readWriters();
        }
        return events.latest(count);
    }

    /** Those who want the events as they happen may add and remove themselves. */
    public List<Consumer<Event>> listeners() {
        return listeners;
    }

    public Access access() {
        return access;
    }

    public Bounds bounds() {
        return setting.bounds();
    }

    public Room room() {
        return room;
    }

    public Room roomForResults() {
        return roomForResults;
    }

    public Meters meters() {
        return meters;
    }

    /** Takes no more requests, and gives those under way some time to be answered. */
    public void drain() {
        stopping = true;
        node.complete(Optional.empty());
        node.join().ifPresent(Node::stopServing);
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
        try (meters) {
            node.getNow(Optional.empty()).ifPresent(Node::close);
        }
    }
}
