package dev.varve.writedown;

import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Partition;
import dev.varve.change.Ruling;
import dev.varve.event.Events;
import dev.varve.event.Happening;
import dev.varve.event.Operation;
import dev.varve.ingest.Sequencer;
import dev.varve.journal.Entry;
import dev.varve.schema.Table;
import dev.varve.schema.Tables;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.Source;
import dev.varve.stream.Generation;
import dev.varve.stream.StreamTier;
import dev.varve.work.Workers;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiFunction;

/** End of interval: the stream tier's rows become the next ordinal partition, while new ones go on arriving. */
public final class Intervals {

    private final Tables tables;
    private final Sequencer sequencer;
    private final StreamTier stream;
    private final Runnable trimJournal;
    private final Yard yard;
    private final Events events;
    private final boolean archived;
    private final UUID store;
    private final Sorter sorter;
    private final Workers workers;

    public Intervals(
            AssemblySpec assembly,
            Tables tables,
            Sequencer sequencer,
            StreamTier stream,
            Runnable trimJournal,
            Yard yard,
            Events events) {
        this.events = events;
        this.tables = tables;
        this.sequencer = sequencer;
        this.stream = stream;
        this.trimJournal = trimJournal;
        this.yard = yard;
        this.archived = assembly.settings().journalArchive() != null;
        this.store = yard.storeOf(assembly.policy().ordinal());
        this.workers = Workers.upTo(assembly.settings().eoiThreads());
        this.sorter = new Sorter(
                assembly.settings().sortLimit().dividedAmong(workers.withSpare().threads()));
    }

    /** Writes down every row acknowledged before the call. After a failure they are all still held and served. */
    public synchronized void end() {
        stream.frozen().ifPresent(this::writeDown);
        sequencer.freeze();
        writeDownFrozen();
    }

    /** Completes an end of interval that has been begun. */
    synchronized void writeDownFrozen() {
        // A reader in another process lets go of files without a word, so even an empty interval looks for them.
        stream.frozen().ifPresentOrElse(this::writeDown, () -> {
            trimJournal.run();
            yard.sweep();
        });
    }

    /** Keeps new rows apart from those of a day that ended with the journal's last entry, and is not written down. */
    public void resume() {
        if (sequencer.lastPosition() == yard.catalog().current().counter(Counter.DAY_START)) {
            sequencer.freeze();
        }
    }

    /**
     * Makes a load or a delete at a position after all that is written down, and before all that is not. One at a time.
     */
    <T> T atMarker(Entry.Kind kind, Table table, BiFunction<Long, Ruling, T> change) {
        try {
            long position = endWithMarker(kind, table);
            T result = change.apply(position, sequencer.ruling());
            sequencer.ruling().made();
            return result;
        } finally {
            sequencer.endRuling();
            if (!yard.catalog().isBroken()) {
                sequencer.decided();
            }
            trimJournal.run();
        }
    }

    private synchronized long endWithMarker(Entry.Kind kind, Table table) {
        stream.frozen().ifPresent(this::writeDown);
        Generation frozen = sequencer.freezeWithMarker(kind, table);
        writeDown(frozen);
        return frozen.staged().position();
    }

    /** Commits the end of the day, and leaves its last interval frozen. The ordinals restart after that one. */
    public synchronized void endDay(LocalDate date, Instant time) {
        stream.frozen().ifPresent(this::writeDown);
        sequencer.freezeDay(date, archived, position -> {
            List<Change> changes = new ArrayList<>(List.of(
                    new Change.SetCounter(Counter.DAY_START, position),
                    new Change.SetCounter(Counter.DAY_UNFINISHED, 1),
                    new Change.SetCounter(Counter.LAST_END_OF_DAY, time.toEpochMilli())));
            if (stream.frozen().isEmpty()) {
                changes.add(new Change.SetCounter(Counter.NEXT_ORDINAL, 0));
            }
            yard.catalog().commit(changes);
        });
    }

    private void writeDown(Generation frozen) {
        if (frozen.staged().partitions().isEmpty()) {
            commit(frozen);
        } else {
            events.run(Happening.Kind.EOI, () -> commit(frozen));
        }
    }

    private void commit(Generation frozen) {
        long ended = events.clock().millis();
        Generation.Contents contents = frozen.staged();
        long ordinal = yard.catalog().current().counter(Counter.NEXT_ORDINAL);
        boolean endsDay = contents.position() == yard.catalog().current().counter(Counter.DAY_START);
        Map<Partition, List<Job>> jobs = new TreeMap<>();
        contents.partitions()
                .forEach((partition, parts) -> jobs.put(
                        partition,
                        sorter.plan(
                                tables.withId(partition.table()).orElseThrow(),
                                parts.stream()
                                        .map(rows -> new Source.InMemory(rows, frozen))
                                        .toList(),
                                Destination.ordinal(store, ordinal),
                                frozen.firstPosition(),
                                contents.position())));
        Operation.expectRows(jobs.values().stream()
                .flatMap(List::stream)
                .mapToLong(Job::rows)
                .sum());
        try (Draft draft = new Draft(yard, workers)) {
            List<Change> changes = new ArrayList<>();
            draft.write(jobs)
                    .forEach((partition, pieces) -> changes.addAll(Piece.replace(partition, List.of(), pieces)));
            contents.sources().forEach((source, position) -> changes.add(new Change.SetSource(source, position)));
            changes.add(new Change.SetCounter(Counter.CHECKPOINT, contents.position()));
            changes.add(new Change.SetCounter(Counter.LAST_END_OF_INTERVAL, ended));
            changes.add(
                    new Change.SetCounter(Counter.NEXT_ORDINAL, endsDay ? 0 : jobs.isEmpty() ? ordinal : ordinal + 1));
            draft.commit(changes);
            stream.dropFrozen();
        }
        trimJournal.run();
    }
}
