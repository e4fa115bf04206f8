package dev.varve.daemon.service;

import dev.varve.Event;
import dev.varve.disk.LocalDisk;
import dev.varve.engine.Internals;
import dev.varve.work.Workers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A daemon's services. They start before the database has recovered, so that its progress can be watched. Thread-safe.
 */
public final class NodeServices extends Services {
    private static final Duration RECOVERY_WAIT = Duration.ofSeconds(30);

    private final Node.Setting setting;
    private final EventLog events;
    private final List<Consumer<Event>> listeners = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Optional<Node>> node = new CompletableFuture<>();

    public NodeServices(Node.Setting setting) {
        super(setting.environment(), setting.bounds());
        this.setting = setting;
        this.events = new EventLog(
                new LocalDisk(), Internals.ofAssembly(setting.assembly()).daemonFolder());
    }

    /** Opens the database. Returns when it has recovered. */
    public void open() {
        node.complete(Optional.of(new Node(setting, extensions(), meters(), event -> {
            events.add(Internals.ofEvent(event));
            meters().see(Internals.ofEvent(event));
            listeners.forEach(listener -> listener.accept(event));
        })));
    }

    /** Waits a while for recovery. */
    @Override
    public Node node() {
        if (!node.isDone()) {
            Workers.awaitAtMost(RECOVERY_WAIT, node);
        }
        return nodeNow();
    }

    /** For a gateway, which would rather go to a replica than wait. */
    public Node nodeNow() {
        return node.getNow(Optional.empty())
                .orElseThrow(() -> isStopping()
                        ? Refusal.stopping()
                        : new Refusal(Refusal.UNAVAILABLE, "the database is still recovering"));
    }

    @Override
    public Queries queries() {
        return node().queries();
    }

    @Override
    public Map<String, @Nullable Object> meta() {
        return node().reports().meta(extensions());
    }

    @Override
    public boolean isWhole() {
        return node.isDone() && !isStopping() && trouble().isEmpty();
    }

    /** What somebody must see to, if anything. */
    public Optional<String> trouble() {
        return node.getNow(Optional.empty()).flatMap(Node::trouble);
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

    @Override
    public void close() {
        try {
            node.getNow(Optional.empty()).ifPresent(Node::close);
        } finally {
            super.close();
        }
    }

    @Override
    protected void stopServing() {
        node.complete(Optional.empty());
        node.join().ifPresent(Node::stopServing);
    }
}
