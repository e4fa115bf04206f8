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

    /** A watcher that is far behind holds this many changes at a time. */
    private static final int MOST_AT_ONCE = 64;

    private final ParameterStore store;
    private final Ledger ledger;
    private final @Nullable Supplier<List<String>> overrides;
    private final String name;
    private Outline seen;
    private long nextLook = System.nanoTime() + LOOK_EVERY.toNanos();
    private boolean changed = true;
    private boolean tellsAll = true;
    private boolean closed;

    /** The last version that it knows of. */
    private long latest;

    /** Whether the last read did, and so is to be tried again. */
    private boolean failed;

    Watcher(
            ParameterStore store,
            Ledger ledger,
            String name,
            Outline seen,
            @Nullable Supplier<List<String>> overrides) {
        this.store = store;
        this.ledger = ledger;
        this.name = name;
        this.seen = seen;
        this.latest = seen.version();
        this.overrides = overrides;
    }

    /** At first what there is, and then what has changed, if anything does within some time. For one thread. */
    public List<Edition> next(Duration wait) throws InterruptedException {
        boolean all;
        boolean behind = seen.version() < latest;
        synchronized (this) {
            long deadline = System.nanoTime() + wait.toNanos();
            for (long left = wait.toNanos();
                    !changed && !closed && (failed || !behind) && left > 0;
                    left = deadline - System.nanoTime()) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
            boolean mustLook = (failed || !store.isWriters()) && System.nanoTime() - nextLook >= 0;
            if (closed || !(changed || (behind && !failed) || mustLook)) {
                return List.of();
            }
            nextLook = System.nanoTime() + LOOK_EVERY.toNanos();
            all = tellsAll;
            changed = false;
            tellsAll = false;
        }
        try {
            failed = false;
            return readOn(all);
        } catch (Fault fault) {
            failed = true;
            synchronized (this) {
                tellsAll |= all;
            }
            throw fault;
        }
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
            } catch (Throwable e) { // A listener may throw anything.
                LOG.error("a listener of parameter '{}' failed", name, e);
            }
            Workers.forgetInterrupt();
        }
    }

    /** It moves on only if all could be read. */
    private List<Edition> readOn(boolean tellsWhatItHasSeen) {
        List<Edition> news = new ArrayList<>();
        if (tellsWhatItHasSeen) {
            shown(seen).forEach(version -> news.add(ledger.edition(name, version)));
        }
        long last = Math.max(latest, ledger.outline(name).version());
        long through = Math.min(last, seen.version() + MOST_AT_ONCE);
        Outline outline = seen;
        for (Edition edition : ledger.editions(name, seen.version() + 1, through)) {
            Outline before = outline;
            outline = before.after(edition.override(), edition.version(), edition.deleted());
            if (overrides == null || shown(outline).isEmpty() || shown(outline).contains(edition.version())) {
                news.add(edition);
            } else if (!shown(outline).equals(shown(before))) {
                news.add(ledger.edition(name, shown(outline).get(0)));
            }
        }
        seen = new Outline(through, outline.overrides());
        latest = last;
        return news;
    }

    /** The versions of the overrides that it watches. */
    private List<Long> shown(Outline outline) {
        return overrides == null
                ? List.copyOf(outline.overrides().values())
                : outline.resolve(overrides).stream().toList();
    }
}
