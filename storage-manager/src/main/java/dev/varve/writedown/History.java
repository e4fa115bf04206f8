package dev.varve.writedown;

import static java.util.Objects.requireNonNull;

import dev.varve.assembly.AssemblySpec;
import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Partition;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.Version;
import dev.varve.fault.Fault;
import dev.varve.fault.Faults;
import dev.varve.ingest.UniqueGuard;
import dev.varve.memory.MemoryLimit;
import dev.varve.schema.Table;
import dev.varve.schema.Tables;
import dev.varve.work.Workers;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Changes the date tiers, one operation at a time: end of day, compaction, and the commit of a load. Intervals go on
 * ending meanwhile, since they only add segments that are newer than any that this touches.
 */
public final class History {
    private static final Logger LOG = LoggerFactory.getLogger(History.class);

    private final Tables tables;
    private final Intervals intervals;
    private final Yard yard;
    private final Clock clock;
    private final UUID ordinalStore;
    private final UUID firstDateStore;
    private final MemoryLimit limit;
    private final Workers workers;

    public History(AssemblySpec assembly, Tables tables, Intervals intervals, Yard yard, Clock clock) {
        this.tables = tables;
        this.intervals = intervals;
        this.yard = yard;
        this.clock = clock;
        this.ordinalStore = yard.storeOf(assembly.policy().ordinal());
        this.firstDateStore = yard.storeOf(assembly.policy().dateTiers().get(0));
        this.workers = Workers.upTo(assembly.settings().eodThreads());
        this.limit = new MemoryLimit(assembly.settings().sortLimitBytes())
                .dividedAmong(workers.withSpare().threads());
    }

    /** Moves every row acknowledged before the call to its date. Each table is one commit, and fails alone. */
    public synchronized void endDay() {
        long started = clock.millis();
        Version version = intervals.endDay();
        Faults faults = new Faults();
        for (Table table : tables.all()) {
            Map<Partition, List<StoredSegment>> chosen = new TreeMap<>();
            version.partitions(table.id(), Integer.MIN_VALUE, Integer.MAX_VALUE).forEach((partition, segments) -> {
                int firstOrdinal = segments.size() - fromFirstOrdinal(segments).size();
                if (firstOrdinal < segments.size()) {
                    chosen.put(partition, Compaction.choose(segments, firstOrdinal));
                }
            });
            faults.attempt(() -> {
                if (mergeUnlessDamaged(table, chosen).isPresent()) {
                    chosen.forEach((partition, segments) ->
                            faults.attempt(() -> mergeAroundDamage(table, partition, segments)));
                }
            });
        }
        faults.throwIfAny();
        yard.catalog().commit(List.of(new Change.SetCounter(Counter.LAST_END_OF_DAY, started)));
    }

    Draft draft() {
        return new Draft(yard, workers);
    }

    Merger merger(Table table, Draft draft) {
        return new Merger(table, draft, this::destination, limit);
    }

    Sorter sorter() {
        return new Sorter(limit);
    }

    /** The tier that a date lives in, which for a new date is the first. */
    Destination destination(Partition partition) {
        UUID store = yard.catalog().current().segments(partition).stream()
                .filter(segment -> !isOrdinal(segment))
                .map(segment -> segment.place().store())
                .findFirst()
                .orElse(firstDateStore);
        return Destination.date(store, partition.date());
    }

    /** Commits a load's segments at the next position, after writing down all that came before it. */
    synchronized void commit(
            Table table, Draft draft, Map<Partition, List<Piece>> loaded, Load.Mode mode, UniqueGuard guard) {
        // Holding the guard stops the table's appends, which only a unique column is worth.
        synchronized (table.unique().isEmpty() ? this : guard) {
            long position = intervals.endWithMarker(table);
            Version version = yard.catalog().current();
            List<Change> changes = new ArrayList<>();
            loaded.forEach((partition, pieces) -> {
                List<StoredSegment> earlier = version.segments(partition).stream()
                        .filter(segment -> segment.span().last() <= position)
                        .toList();
                List<StoredSegment> replaced = mode == Load.Mode.OVERWRITE ? earlier : List.of();
                guard.checkSegments(
                        partition.date(),
                        earlier.stream()
                                .skip(replaced.size())
                                .map(Piece::of)
                                .map(draft::source)
                                .toList(),
                        pieces.stream().map(draft::source).toList());
                // The interval that the marker ended may start at this position too, but then it has no segments.
                List<Piece> placed = pieces.stream()
                        .map(piece -> new Piece(piece.place(), piece.summary(), position, position))
                        .toList();
                changes.addAll(Piece.replace(partition, replaced, placed));
            });
            draft.commit(changes);
        }
        compact(table, loaded.keySet());
    }

    /** A failure is logged: the rows are committed, and the next change to these dates tries again. */
    private void compact(Table table, Set<Partition> partitions) {
        Map<Partition, List<StoredSegment>> chosen = new TreeMap<>();
        for (Partition partition : partitions) {
            List<StoredSegment> all = yard.catalog().current().segments(partition);
            int from = all.size();
            while (from > 0 && !isOrdinal(all.get(from - 1))) {
                from--;
            }
            List<StoredSegment> some = all.size() - from < 2
                    ? List.of()
                    : Compaction.choose(all.subList(from, all.size()), all.size() - from);
            if (some.size() > 1) {
                chosen.put(partition, some);
            }
        }
        try {
            merge(table, chosen);
        } catch (Fault fault) {
            LOG.warn("table '{}' was loaded, but could not be compacted: {}", table.name(), fault.getMessage());
        }
    }

    /** Where a date's earlier rows cannot be read, its new ones are stored beside them. */
    private void mergeAroundDamage(Table table, Partition partition, List<StoredSegment> segments) {
        mergeUnlessDamaged(table, Map.of(partition, segments)).ifPresent(damage -> {
            merge(table, Map.of(partition, fromFirstOrdinal(segments)));
            LOG.warn(
                    "a date of table '{}' was not compacted: {}; restore the file, or load the date again in overwrite mode",
                    table.name(),
                    damage.getMessage());
        });
    }

    private Optional<Fault> mergeUnlessDamaged(Table table, Map<Partition, List<StoredSegment>> chosen) {
        try {
            merge(table, chosen);
            return Optional.empty();
        } catch (Fault fault) {
            if (fault.kind() != Fault.Kind.CORRUPT) {
                throw fault;
            }
            return Optional.of(fault);
        }
    }

    private List<StoredSegment> fromFirstOrdinal(List<StoredSegment> segments) {
        return segments.stream().dropWhile(segment -> !isOrdinal(segment)).toList();
    }

    private void merge(Table table, Map<Partition, List<StoredSegment>> chosen) {
        if (chosen.isEmpty()) {
            return;
        }
        Map<Partition, List<Piece>> inputs = new TreeMap<>();
        chosen.forEach((partition, segments) ->
                inputs.put(partition, segments.stream().map(Piece::of).toList()));
        try (Draft draft = draft()) {
            List<Change> changes = new ArrayList<>();
            merger(table, draft)
                    .merge(inputs)
                    .forEach((partition, pieces) ->
                            changes.addAll(Piece.replace(partition, requireNonNull(chosen.get(partition)), pieces)));
            draft.commit(changes);
        }
    }

    private boolean isOrdinal(StoredSegment segment) {
        return segment.place().store().equals(ordinalStore);
    }
}
