package dev.varve.ingest;

import static java.util.Objects.requireNonNull;

import dev.varve.change.Delta;
import dev.varve.change.Mailbox;
import dev.varve.change.Notice;
import dev.varve.change.Post;
import dev.varve.change.Ruling;
import dev.varve.change.Tapping;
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
import java.time.Clock;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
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
    private final Clock clock;
    private final StreamTier stream;
    private final Supplier<Snapshot> stagedRows;
    private final Map<Integer, UniqueGuard> guards = new HashMap<>();
    private final NavigableMap<String, Long> sources;
    private final Post post = new Post();
    private final Collection<Table> declared;
    private volatile List<LocalDate> days = List.of();
    private @Nullable Ruling ruling;
    private volatile long undecided = Long.MAX_VALUE;
    private @Nullable Pending last;
    private volatile @Nullable Fault stopped;

    /** A change that has its position, and is not yet acknowledged. */
    private record Pending(Journal.Receipt receipt, Generation generation, Generation.Contents contents) {
        void acknowledge() {
            receipt.awaitDurable();
            generation.publish(contents);
        }
    }

    private record Outcome(boolean fresh, @Nullable Pending pending) {}

    /** {@code stagedRows} gives snapshots that also show the rows still waiting for the disk. */
    public Sequencer(
            Journal journal, StreamTier stream, Supplier<Snapshot> stagedRows, MemoryLimit limit, Clock clock) {
        this.clock = clock;
        this.journal = journal;
        this.stream = stream;
        this.stagedRows = stagedRows;
        try (Snapshot recovered = stagedRows.get()) {
            declared = recovered.tables().all();
            sources = new TreeMap<>(recovered.version().sources());
            stream.frozen().ifPresent(frozen -> sources.putAll(frozen.staged().sources()));
            sources.putAll(stream.live().staged().sources());
            recovered.tables().stored().forEach(table -> guards.put(table.id(), new UniqueGuard(table, limit)));
        }
    }

    public static void requireBatchSize(long bytes) {
        if (bytes > MOST_BATCH_BYTES) {
            throw Fault.input(
                    "one append may hold 1 GiB, and this holds more; split it, or use load, which has no limit");
        }
    }

    /**
     * Returns when some valid batches, and the positions that their sources have then reached, are durable and visible.
     * They are one change.
     *
     * @param origin the position that must be new, if the batches may have been delivered before
     * @return false if it was not, and so nothing was stored
     */
    public boolean append(List<TableBatch> batches, Map<String, Long> positions, @Nullable Origin origin) {
        List<TableBatch> filled = batches.stream()
                .filter(batch -> batch.rows().blockCount() > 0)
                .sorted(Comparator.comparingInt(batch -> batch.table().id()))
                .toList();
        List<ByteBuffer> body = Entry.body(
                Entry.Kind.ROWS,
                positions,
                filled.stream()
                        .map(batch ->
                                new Entry.Part(batch.table().id(), batch.table().name(), batch.rows()))
                        .toList());
        long bytes = body.stream().mapToLong(ByteBuffer::remaining).sum();
        requireBatchSize(bytes);
        Outcome outcome = guarded(filled.iterator(), origin, () -> {
            synchronized (this) {
                boolean fresh = isFresh(origin);
                if (fresh && !(filled.isEmpty() && positions.isEmpty())) {
                    enter(filled, positions, body, bytes);
                    Pending entered = requireNonNull(last);
                    post.send(
                            filled.stream().map(TableBatch::table).toList(),
                            () -> Notices.ofRows(filled, body, entered::acknowledge));
                }
                return new Outcome(fresh, last);
            }
        });
        // A repeat waits too: the batch that it repeats may still be on its way to the disk.
        if (outcome.pending() != null) {
            outcome.pending().acknowledge();
        }
        return outcome.fresh();
    }

    /** How far each source whose name starts so has come, whether or not its last batch has reached the disk. */
    public synchronized Map<String, Long> positions(String prefix) {
        return Map.copyOf(sources.subMap(prefix, prefix + Character.MAX_VALUE));
    }

    public synchronized OptionalLong position(String source) {
        Long reached = sources.get(source);
        return reached == null ? OptionalLong.empty() : OptionalLong.of(reached);
    }

    /** That of the last change, whether or not it has reached the disk. */
    public long lastPosition() {
        return stream.live().staged().position();
    }

    /** Syncs the journal, whatever the assembly asks, and returns the position that it then holds. */
    public long makeDurable() {
        Journal.Receipt tip;
        synchronized (this) {
            requireRunning();
            tip = journal.tip();
        }
        tip.awaitDurable();
        return tip.position();
    }

    /** Why it takes no more changes, if so. */
    public Optional<Fault> breakage() {
        return Optional.ofNullable(stopped).or(journal::breakage);
    }

    public UniqueGuard guard(Table table) {
        return requireNonNull(guards.get(table.id()));
    }

    /** Ends the interval: its rows become durable, and the journal starts a new file, if anything has changed. */
    public synchronized void freeze() {
        requireRunning();
        if (!stream.live().isEmpty()) {
            journal.roll();
            last = null;
            stream.freeze();
        }
    }

    /**
     * As {@link #freeze}, and ends the day there. {@code commit} makes that position durable, before any follower hears
     * of it and before any change follows it.
     *
     * @param archived whether the journal is to have an entry for it, which only a restore needs
     */
    public synchronized void freezeDay(LocalDate date, boolean archived, LongConsumer commit) {
        requireRunning();
        if (archived) {
            enter(List.of(), Map.of(), Entry.body(Entry.Kind.END_OF_DAY, Map.of(), List.of()), 0);
        }
        freeze();
        commit.accept(lastPosition());
        days = Stream.concat(days.stream(), Stream.of(date)).toList();
        post.send(
                declared,
                () -> Notice.of(() -> declared.stream()
                        .map(table -> Delta.endOfDay(table, date))
                        .toList()));
    }

    /** How many days this writer has ended. */
    public int days() {
        return days.size();
    }

    /** Sends the followers of some tables a change that lists no rows. */
    public synchronized void tell(Collection<Table> tables, Delta.Kind kind) {
        post.send(
                tables,
                () -> Notice.of(() ->
                        tables.stream().map(table -> Delta.bare(table, kind)).toList()));
    }

    /** Has the changes to a table from now on. */
    public synchronized Mailbox follow(Table table) {
        Mailbox mailbox = post.open(List.of(table), days());
        tellOfRuling(mailbox);
        return mailbox;
    }

    /** Starts following some tables from what they hold now. */
    public Tapping tap(List<Table> tables) {
        Tapping tapping;
        Pending unacknowledged;
        synchronized (this) {
            requireRunning();
            Mailbox mailbox = post.open(tables, days());
            tapping = new Tapping(stagedRows.get(), days, mailbox, mailbox.lastNumber());
            tellOfRuling(mailbox);
            unacknowledged = last;
        }
        try {
            Optional.ofNullable(unacknowledged).ifPresent(Pending::acknowledge);
            return tapping;
        } catch (RuntimeException e) {
            tapping.mailbox().close();
            tapping.snapshot().close();
            throw e;
        }
    }

    /** That of the marker whose change is being made. */
    public synchronized Ruling ruling() {
        return requireNonNull(ruling);
    }

    /** Ends the interval with a marker, whose position is for a change that goes straight to segments. */
    public synchronized Generation freezeWithMarker(Entry.Kind kind, Table table) {
        requireRunning();
        // One whose commit had an unknown outcome stays undecided for as long as this writer lasts.
        undecided = Math.min(undecided, journal.position() + 1);
        enter(List.of(), Map.of(), Entry.body(kind, Map.of(), List.of(outline(table))), 0);
        ruling = new Ruling(table, kind == Entry.Kind.DELETE && post.isFollowed(table));
        post.send(List.of(table), ruling::notice);
        freeze();
        return stream.frozen().orElseThrow();
    }

    /** The position of a marker whose change is neither committed nor given up; otherwise the greatest long. */
    public long undecided() {
        return undecided;
    }

    public void decided() {
        undecided = Long.MAX_VALUE;
    }

    /** Tells followers what has come of the last marker's change, if they have not been told. */
    public synchronized void endRuling() {
        Optional.ofNullable(ruling).ifPresent(Ruling::end);
        ruling = null;
    }

    /** Gives a change of tables a position, so that a replay can tell which column a name then stood for. */
    public void announce(Collection<Table> tables) {
        synchronized (this) {
            requireRunning();
            enter(
                    List.of(),
                    Map.of(),
                    Entry.body(
                            Entry.Kind.ROWS,
                            Map.of(),
                            tables.stream().map(Sequencer::outline).toList()),
                    0);
        }
        long unused = makeDurable();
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
            post.close();
            journal.close();
        }
        guards.values().forEach(UniqueGuard::close);
    }

    /**
     * Checks the batches' unique columns, and holds their guards through an action. They come in the order of their
     * tables.
     */
    private Outcome guarded(Iterator<TableBatch> batches, @Nullable Origin origin, Supplier<Outcome> action) {
        while (batches.hasNext()) {
            TableBatch batch = batches.next();
            if (!batch.table().unique().isEmpty()) {
                synchronized (guard(batch.table())) {
                    if (isFresh(origin)) {
                        try (Snapshot snapshot = stagedRows.get()) {
                            guard(batch.table()).checkBatch(batch.rows(), snapshot);
                        }
                    }
                    return guarded(batches, origin, action);
                }
            }
        }
        return action.get();
    }

    private void tellOfRuling(Mailbox mailbox) {
        Optional.ofNullable(ruling)
                .filter(pending -> mailbox.follows(pending.table()))
                .ifPresent(pending -> post.sendTo(List.of(mailbox), pending::lateNotice));
    }

    private synchronized boolean isFresh(@Nullable Origin origin) {
        requireRunning();
        Long reached = origin == null ? null : sources.get(origin.source());
        return origin == null || reached == null || origin.position() > reached;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The caller's own wait for the sync meets any failure.
    private void enter(List<TableBatch> batches, Map<String, Long> positions, List<ByteBuffer> body, long bytes) {
        Journal.Receipt receipt = journal.append(clock.instant(), body);
        try {
            if (bytes >= EARLY_SYNC_BYTES && receipt.toSync() != null) {
                Workers.inBackground(receipt::awaitDurable);
            }
            Generation live = stream.live();
            batches.forEach(batch -> live.stage(batch.table(), batch.rows()));
            last = new Pending(receipt, live, live.advance(receipt.position(), positions));
        } catch (RuntimeException | Error e) {
            stopped = new Fault(
                    Fault.Kind.STATE,
                    "a journalled batch could not be held in memory (" + e + "); open the database again to recover it",
                    e);
            throw e;
        }
        sources.putAll(positions);
    }

    private void requireRunning() {
        if (stopped != null) {
            throw new Fault(stopped.kind(), String.valueOf(stopped.getMessage()), stopped.getCause());
        }
    }

    private static Entry.Part outline(Table table) {
        return new Entry.Part(table.id(), table.name(), MemoryRows.of(table.columns(), List.of()));
    }
}
