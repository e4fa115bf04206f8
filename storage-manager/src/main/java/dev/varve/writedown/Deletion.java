package dev.varve.writedown;

import dev.varve.archive.Recording;
import dev.varve.catalog.Change;
import dev.varve.catalog.Partition;
import dev.varve.catalog.Place;
import dev.varve.catalog.StoredSegment;
import dev.varve.change.Ruling;
import dev.varve.event.Operation;
import dev.varve.pipeline.Selector;
import dev.varve.policy.Tier;
import dev.varve.scan.Scan;
import dev.varve.scan.Selection;
import dev.varve.schema.Table;
import dev.varve.store.DateTiers;
import dev.varve.store.Source;
import dev.varve.vector.LiveRows;
import dev.varve.vector.RowMask;
import dev.varve.vector.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Deletes the rows that a selector chooses, in one commit. A segment that loses rows is written again where it is, and
 * one that loses all is only removed. The rows that a primary key had replaced go too, or they would come back.
 */
final class Deletion {
    /** What is left of a segment. The mask matters only if that is some of it. */
    private record Remains(StoredSegment segment, RowMask mask, int rows) {
        boolean isWhole() {
            return rows == segment.summary().rows();
        }
    }

    private final Selector selector;
    private final Table table;
    private final Yard yard;
    private final DateTiers tiers;
    private final Rewriter rewriter;
    private final Recording recording;
    private final Ruling ruling;
    private long deleted;

    Deletion(Selector selector, Yard yard, DateTiers tiers, Rewriter rewriter, Recording recording, Ruling ruling) {
        this.ruling = ruling;
        this.recording = recording;
        this.selector = selector;
        this.table = selector.table();
        this.yard = yard;
        this.tiers = tiers;
        this.rewriter = rewriter;
    }

    /** Takes the segments of changes up to a position, and returns how many current rows it deleted. */
    long run(long position) {
        Map<Partition, List<Remains>> changed = new TreeMap<>();
        yard.catalog().current().partitions(table.id()).forEach((partition, all) -> {
            long before = deleted;
            List<Remains> remains = survey(all.stream()
                    .filter(segment -> segment.span().last() <= position)
                    .toList());
            if (deleted > before) {
                changed.put(partition, remains);
            }
        });
        if (!changed.isEmpty()) {
            commit(position, changed);
        }
        return deleted;
    }

    private List<Remains> survey(List<StoredSegment> segments) {
        List<Source> sources =
                segments.stream().map(Piece::of).map(yard::source).toList();
        if (sources.stream().noneMatch(selector::mayMatch)) {
            return List.of();
        }
        List<RowMask> current = selector.masks(sources);
        List<Remains> remains = new ArrayList<>();
        for (int i = 0; i < segments.size(); i++) {
            StoredSegment segment = segments.get(i);
            boolean untouched =
                    !selector.mayMatch(sources.get(i)) && current.get(i).showsAll();
            remains.add(
                    untouched
                            ? new Remains(
                                    segment, RowMask.ALL, segment.summary().rows())
                            : hide(segment, sources.get(i), current.get(i)));
        }
        return remains;
    }

    private Remains hide(StoredSegment segment, Source source, RowMask current) {
        try (Source.Opened opened = selector.open(source)) {
            Rows rows = opened.rows();
            LiveRows live = new LiveRows(rows, current.showsAll() ? new RowMask(rows.blockCount()) : current);
            Scan scan = new Scan(live, selector.condition(), table.time());
            Selection chosen = new Selection();
            int[] candidates = scan.candidates();
            rows.expect(candidates, List.of());
            for (int block : candidates) {
                if (scan.select(block, chosen)) {
                    ruling.deletes(rows, block, chosen);
                    Arrays.stream(chosen.rows(), 0, chosen.count())
                            .forEach(row -> live.mask().hide(block, rows.blockRows(block), row));
                    deleted += chosen.count();
                }
            }
            int left = live.count();
            return new Remains(segment, left == 0 ? RowMask.ALL : live.mask(), left);
        }
    }

    private void commit(long position, Map<Partition, List<Remains>> changed) {
        List<Remains> cut = changed.values().stream()
                .flatMap(List::stream)
                .filter(left -> left.rows() > 0 && !left.isWhole())
                .toList();
        cut.stream()
                .flatMap(left -> tiers.of(left.segment()).stream())
                .filter(Tier::holdsObjects)
                .distinct()
                .forEach(yard::claim);
        Operation.expectRows(cut.stream().mapToLong(Remains::rows).sum());
        try (Draft draft = rewriter.draft()) {
            Merger merger = rewriter.merger(table, draft, rewriter::localTier);
            Map<Place, List<Job>> jobs = new LinkedHashMap<>();
            cut.forEach(left -> jobs.put(
                    left.segment().place(),
                    merger.copy(Piece.of(left.segment()), left.mask(), destination(left.segment()))));
            Map<Place, List<Piece>> written = draft.write(jobs);
            List<Change> changes = new ArrayList<>();
            changed.forEach((partition, remains) -> changes.addAll(Piece.replace(
                    partition,
                    remains.stream().map(Remains::segment).toList(),
                    remains.stream()
                            .filter(left -> left.rows() > 0)
                            .flatMap(left ->
                                    written
                                            .getOrDefault(left.segment().place(), List.of(Piece.of(left.segment())))
                                            .stream())
                            .toList())));
            draft.commitAt(position, changes, recording);
        }
    }

    private Destination destination(StoredSegment segment) {
        Place place = segment.place();
        return tiers.of(segment)
                .map(tier -> Destination.date(place.store(), segment.partition().date(), DateTiers.formatOf(tier)))
                .orElseGet(() -> Destination.ordinal(place.store(), Long.parseLong(place.partitionFolder())));
    }
}
