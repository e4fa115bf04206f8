package dev.varve.stream;

import static java.util.Objects.requireNonNull;

import dev.varve.fault.Fault;
import dev.varve.journal.Entry;
import dev.varve.schema.Tables;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The generation that takes new rows and, during an end of interval, the one being written down. Thread-safe. */
public final class StreamTier implements AutoCloseable {
    private Generation live;
    private @Nullable Generation frozen;
    private boolean closed;

    /** For the changes after a position. */
    public StreamTier(long position) {
        this.live = new Generation(position);
    }

    /** Adds an entry that is read back from the journal. No generation has rows of two days. */
    public synchronized void replay(Entry entry, Tables tables, long dayStart) {
        if (entry.position() == dayStart + 1 && !live.isEmpty()) {
            freeze();
        }
        live.replay(entry, tables);
    }

    public synchronized Generation live() {
        return live;
    }

    /** It stays until it has been written down, however many attempts that takes. */
    public synchronized Optional<Generation> frozen() {
        return Optional.ofNullable(frozen);
    }

    /** Ends the live generation, all of whose rows must be durable, and starts the next. */
    public synchronized Generation freeze() {
        if (frozen != null) {
            throw new IllegalStateException("the last interval has not been written down");
        }
        Generation ended = live;
        ended.publish(ended.staged());
        frozen = ended;
        live = new Generation(ended.staged().position());
        return ended;
    }

    /** To be called once the catalog has the frozen generation's rows. */
    public synchronized void dropFrozen() {
        requireNonNull(frozen).close();
        frozen = null;
    }

    /** The generations, oldest first, each for the caller to close. */
    public synchronized List<Generation> retainAll() {
        if (closed) {
            throw Fault.closed();
        }
        List<Generation> all = generations();
        all.forEach(Generation::retain);
        return all;
    }

    @Override
    public synchronized void close() {
        closed = true;
        generations().forEach(Generation::close);
    }

    private List<Generation> generations() {
        return frozen == null ? List.of(live) : List.of(frozen, live);
    }
}
