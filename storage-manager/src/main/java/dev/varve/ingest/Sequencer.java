package dev.varve.ingest;

import static java.util.Objects.requireNonNull;

import dev.varve.fault.Fault;
import dev.varve.journal.Entry;
import dev.varve.journal.Journal;
import dev.varve.journal.Origin;
import dev.varve.memory.MemoryLimit;
import dev.varve.schema.Table;
import dev.varve.store.Snapshot;
import dev.varve.stream.Generation;
import dev.varve.stream.StreamTier;
import dev.varve.vector.MemoryRows;
import dev.varve.work.Workers;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts all changes in one order. Under its lock a batch takes the next position, is written to the journal and is
 * copied to the stream tier. It waits for the disk outside the lock, so that concurrent batches share one sync.
 */
public final class Sequencer implements AutoCloseable {
    /** The most that one batch may hold, in its stored form. */
    public static final long MOST_BATCH_BYTES = 1L << 30;

    /** From this size on, the disk is set to work while the batch is still being copied. */
    private static final long EARLY_SYNC_BYTES = 256 << 10;

    private final Journal journal;
    private final StreamTier stream;
    private final Supplier<Snapshot> stagedRows;
    private final Map<Integer, UniqueGuard> guards = new HashMap<>();
    private final Map<String, Long> sources;
    private @Nullable Pending last;
    private @Nullable Fault stopped;

    /** A change that has its position, and is not yet acknowledged. */
    private record Pending(Journal.Receipt receipt, Generation generation, Generation.Contents contents) {
        void acknowledge() {
            receipt.awaitDurable();
            generation.publish(contents);
        }
    }

    /** {@code stagedRows} gives snapshots that also show the rows still waiting for the disk. */
    public Sequencer(Journal journal, StreamTier stream, Supplier<Snapshot> stagedRows, MemoryLimit limit) {
        this.journal = journal;
        this.stream = stream;
        this.stagedRows = stagedRows;
        try (Snapshot recovered = stagedRows.get()) {
            sources = new HashMap<>(recovered.version().sources());
            sources.putAll(stream.live().staged().sources());
            recovered.tables().all().forEach(table -> guards.put(table.id(), new UniqueGuard(table, limit)));
        }
    }

    public static void requireBatchSize(long bytes) {
        if (bytes > MOST_BATCH_BYTES) {
            throw Fault.input(
                    "one append may hold 1 GiB, and this holds more; split it, or use load, which has no limit");
        }
    }

    /**
     * Returns when a valid batch is durable and visible.
     *
     * @return false if its source had reached that position already, and so nothing was stored
     */
    public boolean append(Table table, MemoryRows batch, @Nullable Origin origin) {
        List<ByteBuffer> body = Entry.body(table.id(), origin, batch);
        long bytes = body.stream().mapToLong(ByteBuffer::remaining).sum();
        requireBatchSize(bytes);
        Pending pending;
        boolean fresh;
        synchronized (guard(table)) {
            if (!table.unique().isEmpty() && isFresh(origin)) {
                try (Snapshot snapshot = stagedRows.get()) {
                    guard(table).checkBatch(batch, snapshot);
                }
            }
            synchronized (this) {
                fresh = isFresh(origin);
                if (fresh && (batch.blockCount() > 0 || origin != null)) {
                    enter(table, batch, origin, body, bytes);
                }
                pending = last;
            }
        }
        // A repeat waits too: the batch that it repeats may still be on its way to the disk.
        if (pending != null) {
            pending.acknowledge();
        }
        return fresh;
    }

    public UniqueGuard guard(Table table) {
        return requireNonNull(guards.get(table.id()));
    }

    /** Ends the interval: its rows become durable, and the journal starts a new file. Empty if nothing has changed. */
    public synchronized Optional<Generation> freeze() {
        requireRunning();
        if (stream.live().isEmpty()) {
            return Optional.empty();
        }
        journal.roll();
        last = null;
        return Optional.of(stream.freeze());
    }

    /** Ends the interval with a marker, whose position is for a change that goes straight to segments. */
    public synchronized Generation freezeWithMarker(Table table) {
        requireRunning();
        MemoryRows none = MemoryRows.of(List.of(), List.of());
        enter(table, none, null, Entry.body(table.id(), null, none), 0);
        return freeze().orElseThrow();
    }

    /** Takes no more changes, makes the journal durable, and returns the position that it is known to hold. */
    public synchronized long seal() {
        requireRunning();
        stopped = Fault.closed();
        journal.seal();
        return journal.keepsEntries() ? journal.position() : 0;
    }

    @Override
    public void close() {
        synchronized (this) {
            stopped = Fault.closed();
            journal.close();
        }
        guards.values().forEach(UniqueGuard::close);
    }

    private synchronized boolean isFresh(@Nullable Origin origin) {
        requireRunning();
        Long reached = origin == null ? null : sources.get(origin.source());
        return origin == null || reached == null || origin.position() > reached;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The caller's own wait for the sync meets any failure.
    private void enter(Table table, MemoryRows batch, @Nullable Origin origin, List<ByteBuffer> body, long bytes) {
        Journal.Receipt receipt = journal.append(body);
        try {
            if (bytes >= EARLY_SYNC_BYTES && receipt.toSync() != null) {
                Workers.inBackground(receipt::awaitDurable);
            }
            Generation live = stream.live();
            last = new Pending(receipt, live, live.stage(receipt.position(), table, batch, origin));
        } catch (RuntimeException | Error e) {
            stopped = new Fault(
                    Fault.Kind.STATE,
                    "a journalled batch could not be held in memory (" + e + "); open the database again to recover it",
                    e);
            throw e;
        }
        if (origin != null) {
            sources.put(origin.source(), origin.position());
        }
    }

    private void requireRunning() {
        if (stopped != null) {
            throw new Fault(stopped.kind(), String.valueOf(stopped.getMessage()), stopped.getCause());
        }
    }
}
