package dev.varve.parameter;

import dev.varve.fault.Fault;
import dev.varve.work.Workers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One subscription to a parameter. It reads the history from where it last was, so it misses nothing however slow it
 * is.
 */
public final class Watcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Watcher.class);

    /** How often one in a process other than the writer's looks for changes. */
    private static final Duration LOOK_EVERY = Duration.ofSeconds(1);

    private final ParameterStore store;
    private final @Nullable Supplier<List<String>> overrides;
    private final String name;
    private Editions seen;
    private long nextLook = System.nanoTime() + LOOK_EVERY.toNanos();
    private boolean changed = true;
    private boolean tellsAll = true;
    private boolean closed;

    Watcher(ParameterStore store, Editions seen, @Nullable Supplier<List<String>> overrides) {
        this.store = store;
        this.name = seen.name();
        this.seen = seen;
        this.overrides = overrides;
    }

    /** At first what there is, and then what has changed, if anything does within some time. For one thread. */
    public List<Edition> next(Duration wait) throws InterruptedException {
        boolean all;
        synchronized (this) {
            long deadline = System.nanoTime() + wait.toNanos();
            for (long left = wait.toNanos(); !changed && !closed && left > 0; left = deadline - System.nanoTime()) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
            if (closed || !(changed || (!store.isWriters() && System.nanoTime() - nextLook >= 0))) {
                return List.of();
            }
            nextLook = System.nanoTime() + LOOK_EVERY.toNanos();
            all = tellsAll;
            changed = false;
            tellsAll = false;
        }
        Editions now = store.editions(name);
        List<Edition> news = new ArrayList<>(all ? view(seen) : List.of());
        for (Edition edition : now.all()
                .subList(
                        Math.min(seen.all().size(), now.all().size()), now.all().size())) {
            Editions after = now.at(edition.version());
            if (overrides == null || view(after).isEmpty()) {
                news.add(edition);
            } else if (view(seen).isEmpty()
                    || view(after).get(0).version() != view(seen).get(0).version()) {
                news.addAll(view(after));
            }
            seen = after;
        }
        return news;
    }

    /**
     * Calls a listener on a thread of its own until this is closed. A failure is logged, and later changes are still
     * told.
     */
    public void tell(Consumer<Edition> listener) {
        Workers.daemons("varve-parameter")
                .newThread(() -> {
                    try {
                        while (!isClosed()) {
                            tellNext(listener);
                        }
                    } catch (InterruptedException e) {
                        close();
                    }
                })
                .start();
    }

    public synchronized boolean isClosed() {
        return closed;
    }

    @Override
    public synchronized void close() {
        closed = true;
        store.forget(this);
        notifyAll();
    }

    synchronized void changed(String parameter) {
        changed |= parameter.equals(name);
        notifyAll();
    }

    synchronized void republish(String parameter) {
        tellsAll |= parameter.equals(name);
        changed(parameter);
    }

    private void tellNext(Consumer<Edition> listener) throws InterruptedException {
        List<Edition> news = List.of();
        try {
            news = next(LOOK_EVERY);
        } catch (Fault fault) {
            if (!isClosed()) {
                LOG.warn("parameter '{}' could not be read for its listener: {}", name, fault.getMessage());
            }
        }
        for (Edition edition : news) {
            try {
                if (!isClosed()) {
                    listener.accept(edition);
                }
            } catch (RuntimeException | Error e) {
                LOG.error("a listener of parameter '{}' failed", name, e);
            }
        }
    }

    private List<Edition> view(Editions editions) {
        return overrides == null
                ? List.copyOf(editions.current().values())
                : editions.resolveLazily(overrides).stream().toList();
    }
}
