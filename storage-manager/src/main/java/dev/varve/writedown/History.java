package dev.varve.writedown;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import dev.varve.archive.Recording;
import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Partition;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.Version;
import dev.varve.event.Operation;
import dev.varve.fault.Attempts;
import dev.varve.fault.Fault;
import dev.varve.ingest.UniqueGuard;
import dev.varve.journal.Entry;
import dev.varve.pipeline.Selector;
import dev.varve.policy.Tier;
import dev.varve.schema.Table;
import dev.varve.schema.Tables;
import dev.varve.spec.EngineSettings;
import dev.varve.store.DateTiers;
import java.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Changes the date tiers, one operation at a time: end of day, the commit of a load, a move, a deletion. Intervals go
 * on ending meanwhile, since they only add segments that are newer than any that this touches.
 *
 * <p>New rows are always committed to a local tier first. If their date is in an object store they then follow it, and
 * where that fails they wait for a migration.
 */
public final class History {
    private static final Logger LOG = LoggerFactory.getLogger(History.class);

    private final Tables tables;
    private final Intervals intervals;
    private final Yard yard;
    private final DateTiers tiers;
    private final Rewriter rewriter;
    private final Rewriter mover;

    public History(EngineSettings settings, Tables tables, DateTiers tiers, Intervals intervals, Yard yard) {
        this.tables = tables;
        this.intervals = intervals;
        this.yard = yard;
        this.tiers = tiers;
        this.rewriter = new Rewriter(yard, tiers, settings, settings.eodThreads());
        this.mover = new Rewriter(yard, tiers, settings, settings.migrationThreads());
    }

    /** Ends the day after every row acknowledged before the call, and {@linkplain #finishDay finishes} it. */
    public synchronized void endDay(LocalDate date, Clock clock) {
        intervals.endDay(date, clock.instant());
        finishDay();
    }

    /**
     * Moves the rows of the days that have ended to their dates. Each table is one commit, and fails alone. It can be
     * repeated, and leaves the present day as it is.
     */
    public synchronized void finishDay() {
        intervals.writeDownFrozen();
        Version version = yard.catalog().current();
        long dayStart = version.counter(Counter.DAY_START);
        Predicate<StoredSegment> isPast =
                segment -> !tiers.isOrdinal(segment) || segment.span().last() <= dayStart;
        Operation.expectRows(version.segments()
                .filter(isPast.and(tiers::isOrdinal))
                .mapToLong(segment -> segment.summary().rows())
                .sum());
        Attempts attempts = new Attempts();
        Map<Partition, Tier> late = new TreeMap<>();
        for (Table table : tables.stored()) {
            Map<Partition, List<StoredSegment>> chosen = new TreeMap<>();
            version.partitions(table.id()).forEach((partition, segments) -> {
                List<StoredSegment> local = after(
                        tiers::isObject, segments.stream().takeWhile(isPast).toList());
                int fresh = fromFirstOrdinal(local).size();
                if (fresh > 0) {
                    chosen.put(partition, Compaction.choose(local, local.size() - fresh));
                }
            });
            if (attempts.attempt(() -> settle(table, chosen, attempts))) {
                late.putAll(objectTiersOf(chosen.keySet(), version));
            }
        }
        follow(late);
        attempts.throwIfAny();
        yard.catalog().commit(List.of(new Change.SetCounter(Counter.DAY_UNFINISHED, 0)));
    }

    /**
     * Brings all that some of a table's partitions have in date tiers into one tier. Rows that are there already stay
     * as they are, unless it is time to compact them.
     *
     * @return the damage that kept some partitions from moving
     */
    public synchronized Map<Partition, Fault> move(Table table, Collection<Partition> partitions, Tier to) {
        Version version = yard.catalog().current();
        Map<Partition, List<StoredSegment>> chosen = new TreeMap<>();
        for (Partition partition : partitions) {
            // Only neighbours can be merged, so ordinal segments that came before a load go with it.
            List<StoredSegment> all = version.segments(partition);
            List<StoredSegment> dated = all.subList(
                    0, all.size() - after(s -> !tiers.isOrdinal(s), all).size());
            int settled = (int) dated.stream()
                    .takeWhile(segment -> tiers.isSettledIn(to, segment))
                    .count();
            if (settled < dated.size()) {
                // Other engines know nothing of primary keys, and must never see a row that has been replaced.
                boolean whole = to.holdsObjects() && !table.keys().isEmpty();
                chosen.put(partition, whole ? dated : Compaction.choose(dated, settled));
            }
        }
        if (to.holdsObjects() && !chosen.isEmpty()) {
            yard.claim(to);
        }
        return mover.rewriteUndamaged(table, chosen, partition -> to);
    }

    /** Deletes all that the date tiers have of some dates, in one commit. */
    public synchronized void expire(Set<Integer> dates) {
        List<Change> changes = new ArrayList<>();
        yard.catalog()
                .current()
                .segments()
                .filter(segment -> dates.contains(segment.partition().date()) && !tiers.isOrdinal(segment))
                .forEach(segment -> changes.add(new Change.RemoveSegment(segment.partition(), segment.place())));
        dates.forEach(date -> changes.add(new Change.ClearDue(date)));
        yard.catalog().commit(changes);
        yard.sweep();
    }

    /**
     * Deletes some rows of all that were acknowledged before the call, at the next position, and returns their number.
     */
    public synchronized long delete(Selector selector, Recording recording) {
        return intervals.atMarker(
                Entry.Kind.DELETE,
                selector.table(),
                (position, ruling) -> new Deletion(selector, yard, tiers, rewriter, recording, ruling).run(position));
    }

    /**
     * Takes some segments out of the catalog, and returns those that were still in it. Their objects are not deleted.
     */
    public synchronized List<StoredSegment> remove(Collection<StoredSegment> segments) {
        List<StoredSegment> present = segments.stream()
                .filter(segment ->
                        yard.catalog().current().segments(segment.partition()).contains(segment))
                .toList();
        List<Change> changes = new ArrayList<>();
        present.forEach(segment -> changes.add(new Change.RemoveSegment(segment.partition(), segment.place())));
        present.stream()
                .filter(tiers::isObject)
                .forEach(segment -> changes.add(new Change.RemoveGarbage(segment.place())));
        if (!changes.isEmpty()) {
            yard.catalog().commit(changes);
        }
        return present;
    }

    Rewriter rewriter() {
        return rewriter;
    }

    /**
     * Commits a load's segments at the next position, after writing down all that came before it.
     *
     * @param toCompact the partitions whose segments may then be merged with the earlier ones
     * @return false if a load with this id came first
     */
    synchronized boolean commit(
            Table table,
            Draft draft,
            Map<Partition, List<Piece>> loaded,
            Set<Partition> toCompact,
            Load.Mode mode,
            UniqueGuard guard,
            @Nullable LoadId id,
            Recording recording) {
        if (id != null && id.isIn(yard.catalog().current())) {
            return false;
        }
        Map<Partition, Tier> late =
                objectTiersOf(loaded.keySet(), yard.catalog().current());
        // Holding the guard stops the table's appends, which only a unique column is worth.
        synchronized (table.unique().isEmpty() ? this : guard) {
            intervals.atMarker(Entry.Kind.LOAD, table, (position, ruling) -> {
                Version version = yard.catalog().current();
                List<Change> changes = new ArrayList<>(id == null ? List.of() : id.remember(position, version));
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
                draft.commitAt(position, changes, recording);
                return true;
            });
        }
        compact(table, toCompact);
        follow(late);
        return true;
    }

    /** Where a date's earlier rows cannot be read, its new ones are stored beside them. */
    private void settle(Table table, Map<Partition, List<StoredSegment>> chosen, Attempts attempts) {
        rewriter.rewriteUndamaged(table, chosen, rewriter::localTier)
                .forEach((partition, damage) -> attempts.attempt(() -> {
                    List<StoredSegment> fresh = fromFirstOrdinal(requireNonNull(chosen.get(partition)));
                    rewriter.rewrite(table, Map.of(partition, fresh), rewriter::localTier);
                    Operation.warn(
                            LOG,
                            "a date of table '{}' was not compacted: {}; restore the file, or load the date again in overwrite mode",
                            table.name(),
                            damage.getMessage());
                }));
    }

    /** A failure is logged: the rows are committed, and the next change to these dates tries again. */
    private void compact(Table table, Set<Partition> partitions) {
        Map<Partition, List<StoredSegment>> chosen = new TreeMap<>();
        for (Partition partition : partitions) {
            List<StoredSegment> local = after(
                    s -> tiers.isOrdinal(s) || tiers.isObject(s),
                    yard.catalog().current().segments(partition));
            List<StoredSegment> some = local.size() < 2 ? List.of() : Compaction.choose(local, local.size());
            if (some.size() > 1) {
                chosen.put(partition, some);
            }
        }
        try {
            rewriter.rewrite(table, chosen, rewriter::localTier);
        } catch (Fault fault) {
            Operation.warn(
                    LOG, "table '{}' was loaded, but could not be compacted: {}", table.name(), fault.getMessage());
        }
    }

    /** Sends committed rows after their dates. */
    private void follow(Map<Partition, Tier> late) {
        Attempts attempts = new Attempts();
        try {
            late.keySet().stream()
                    .collect(groupingBy(late::get, groupingBy(Partition::table)))
                    .forEach((tier, byTable) -> byTable.forEach(
                            (table, partitions) -> move(tables.withId(table).orElseThrow(), partitions, tier)
                                    .values()
                                    .forEach(attempts::add)));
            attempts.throwIfAny();
        } catch (Fault fault) {
            Operation.warn(LOG, "late rows stay in a local tier until the next migration: {}", fault.getMessage());
        }
    }

    private Map<Partition, Tier> objectTiersOf(Set<Partition> partitions, Version version) {
        Map<Partition, Tier> found = new TreeMap<>();
        for (Partition partition : partitions) {
            version.segments(partition).stream()
                    .filter(tiers::isObject)
                    .findFirst()
                    .flatMap(tiers::of)
                    .ifPresent(tier -> found.put(partition, tier));
        }
        return found;
    }

    private List<StoredSegment> fromFirstOrdinal(List<StoredSegment> segments) {
        return segments.stream().dropWhile(segment -> !tiers.isOrdinal(segment)).toList();
    }

    /** The segments after the last that passes a test. */
    private static List<StoredSegment> after(Predicate<StoredSegment> test, List<StoredSegment> segments) {
        int from = segments.size();
        while (from > 0 && !test.test(segments.get(from - 1))) {
            from--;
        }
        return segments.subList(from, segments.size());
    }
}
