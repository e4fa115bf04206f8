package dev.varve.writedown;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.Change;
import dev.varve.catalog.Partition;
import dev.varve.catalog.StoredSegment;
import dev.varve.fault.Fault;
import dev.varve.memory.MemoryLimit;
import dev.varve.policy.Tier;
import dev.varve.schema.Table;
import dev.varve.segment.Summary;
import dev.varve.spec.EngineSettings;
import dev.varve.store.DateTiers;
import dev.varve.work.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Replaces some segments of each of a table's partitions by their merge, in one commit. */
final class Rewriter {
    private final Yard yard;
    private final DateTiers tiers;
    private final Workers workers;
    private final MemoryLimit limit;

    Rewriter(Yard yard, DateTiers tiers, EngineSettings settings, int threads) {
        this.yard = yard;
        this.tiers = tiers;
        this.workers = Workers.upTo(threads);
        this.limit = settings.sortLimit().dividedAmong(workers.withSpare().threads());
    }

    Draft draft() {
        return new Draft(yard, workers);
    }

    Sorter sorter() {
        return new Sorter(limit);
    }

    /** The local tier that a date lives in; the first for a date that is new, or all in an object store. */
    Tier localTier(Partition partition) {
        return yard.catalog().current().segments(partition).stream()
                .flatMap(segment -> tiers.of(segment).stream())
                .filter(tier -> !tier.holdsObjects())
                .findFirst()
                .orElse(tiers.first());
    }

    /** For segments that may be merged again at once, and so are not compressed. */
    Destination scratch(Partition partition) {
        return Destination.date(yard.storeOf(localTier(partition)), partition.date(), Summary.ARROW);
    }

    Destination destination(Tier tier, Partition partition) {
        return Destination.date(yard.storeOf(tier), partition.date(), DateTiers.formatOf(tier));
    }

    Merger merger(Table table, Draft draft, Function<Partition, Tier> targets) {
        return new Merger(
                table, draft, this::scratch, partition -> destination(targets.apply(partition), partition), limit);
    }

    void rewrite(Table table, Map<Partition, List<StoredSegment>> chosen, Function<Partition, Tier> targets) {
        if (chosen.isEmpty()) {
            return;
        }
        Map<Partition, List<Piece>> inputs = new TreeMap<>();
        chosen.forEach((partition, segments) ->
                inputs.put(partition, segments.stream().map(Piece::of).toList()));
        try (Draft draft = draft()) {
            List<Change> changes = new ArrayList<>();
            merger(table, draft, targets)
                    .merge(inputs)
                    .forEach((partition, pieces) ->
                            changes.addAll(Piece.replace(partition, requireNonNull(chosen.get(partition)), pieces)));
            draft.commit(changes);
        }
    }

    /**
     * As {@link #rewrite}, but that damage stops only its own partition. Those are then committed one by one.
     *
     * @return the damage that each such partition met
     */
    Map<Partition, Fault> rewriteUndamaged(
            Table table, Map<Partition, List<StoredSegment>> chosen, Function<Partition, Tier> targets) {
        Map<Partition, Fault> damaged = new TreeMap<>();
        try {
            rewrite(table, chosen, targets);
        } catch (Fault fault) {
            if (fault.kind() != Fault.Kind.CORRUPT) {
                throw fault;
            }
            chosen.forEach((partition, segments) -> damaged.putAll(
                    chosen.size() == 1
                            ? Map.of(partition, fault)
                            : rewriteUndamaged(table, Map.of(partition, segments), targets)));
        }
        return damaged;
    }
}
