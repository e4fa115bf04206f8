package dev.varve.writedown;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.Partition;
import dev.varve.keys.NewestRows;
import dev.varve.memory.MemoryLimit;
import dev.varve.schema.Table;
import dev.varve.sort.Merge;
import dev.varve.sort.SortKey;
import dev.varve.store.Source;
import dev.varve.vector.LiveRows;
import dev.varve.vector.RowMask;
import dev.varve.vector.Rows;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Merges neighbouring segments of each of some partitions into as few as the limits allow, which is nearly always one,
 * in one pass. Only neighbours are merged, so the result still tells newer rows from older.
 */
record Merger(
        Table table,
        Workshop workshop,
        Function<Partition, Destination> scratch,
        Function<Partition, Destination> destinations,
        MemoryLimit limit) {

    /** Takes and gives each partition's pieces oldest first. A piece that needs no change is given back as it is. */
    Map<Partition, List<Piece>> merge(Map<Partition, List<Piece>> inputs) {
        Map<Partition, List<Piece>> done = new TreeMap<>();
        Map<Partition, List<Piece>> pending = rewrite(inputs, this::resort);
        while (!pending.isEmpty()) {
            Map<Partition, List<Piece>> before = pending;
            pending = rewrite(before, this::group);
            for (Map.Entry<Partition, List<Piece>> entry : before.entrySet()) {
                List<Piece> after = requireNonNull(pending.get(entry.getKey()));
                if (after.size() == 1 || after.size() == entry.getValue().size()) {
                    done.put(entry.getKey(), after);
                }
            }
            pending.keySet().removeAll(done.keySet());
        }
        return rewrite(done, this::dropReplaced);
    }

    /** The jobs that write again the rows of a piece that a mask shows, of which there must be some. */
    List<Job> copy(Piece piece, RowMask mask, Destination destination) {
        List<Source> source = sources(List.of(piece));
        Function<List<Rows>, List<LiveRows>> live = rows -> List.of(new LiveRows(rows.get(0), mask));
        return Source.withAll(source, rows -> table.isSorted(rows.get(0)))
                ? List.of(job(List.of(piece), destination, live))
                : new Sorter(limit).plan(table, source, live, destination, piece.first(), piece.last());
    }

    /** Consecutive pieces, and the jobs that replace them; none if they stay. */
    private record Step(Partition partition, List<Piece> inputs, List<Job> jobs) {}

    private Map<Partition, List<Piece>> rewrite(
            Map<Partition, List<Piece>> inputs, BiFunction<Partition, List<Piece>, List<Step>> planner) {
        List<Step> steps = new ArrayList<>();
        inputs.forEach((partition, pieces) -> steps.addAll(planner.apply(partition, pieces)));
        Map<Integer, List<Job>> jobs = new LinkedHashMap<>();
        steps.forEach(step -> jobs.put(jobs.size(), step.jobs()));
        Map<Partition, List<Piece>> outputs = new TreeMap<>();
        workshop.write(jobs).forEach((index, written) -> {
            Step step = steps.get(index);
            outputs.computeIfAbsent(step.partition(), p -> new ArrayList<>())
                    .addAll(written.isEmpty() ? step.inputs() : written);
        });
        return outputs;
    }

    /** Segments from before a change of the sort columns are sorted again. */
    private List<Step> resort(Partition partition, List<Piece> pieces) {
        List<Step> steps = new ArrayList<>();
        for (Piece piece : pieces) {
            List<Source> source = List.of(workshop.source(piece));
            boolean sorted = Source.withAll(source, rows -> table.isSorted(rows.get(0)));
            List<Job> jobs = sorted
                    ? List.of()
                    : new Sorter(limit).plan(table, source, scratch.apply(partition), piece.first(), piece.last());
            steps.add(new Step(partition, List.of(piece), jobs));
        }
        return steps;
    }

    private List<Step> group(Partition partition, List<Piece> pieces) {
        Destination destination = destinations.apply(partition);
        List<Step> steps = new ArrayList<>();
        for (int from = 0; from < pieces.size(); ) {
            List<Piece> window = pieces.subList(from, Math.min(pieces.size(), from + Merge.fanIn(table.columns())));
            int count = Source.withAll(sources(window), rows -> Merge.reach(rows, table.columns(), limit));
            List<Piece> group = window.subList(0, count);
            boolean stays = count == 1 && destination.holds(group.get(0));
            steps.add(new Step(
                    partition,
                    group,
                    stays
                            ? List.of()
                            : List.of(job(group, destination, rows -> NewestRows.of(rows, table.keys(), limit)))));
            from += count;
        }
        return steps;
    }

    /**
     * Keys are applied within each merge. Where a limit has left several objects, other engines need them applied
     * across.
     */
    private List<Step> dropReplaced(Partition partition, List<Piece> pieces) {
        Destination destination = destinations.apply(partition);
        if (pieces.size() == 1 || table.keys().isEmpty() || !destination.holdsObjects()) {
            return List.of(new Step(partition, pieces, List.of()));
        }
        return Source.withAll(sources(pieces), all -> {
            List<LiveRows> live = NewestRows.of(all, table.keys(), limit);
            List<Step> steps = new ArrayList<>();
            for (int i = 0; i < pieces.size(); i++) {
                List<Piece> one = List.of(pieces.get(i));

                int count = live.get(i).count();
                if (count == one.get(0).summary().rows()) {
                    steps.add(new Step(partition, one, List.of()));
                } else if (count > 0) {
                    steps.add(new Step(
                            partition, one, copy(one.get(0), live.get(i).mask(), destination)));
                }
            }
            return steps;
        });
    }

    private Job job(List<Piece> group, Destination destination, Function<List<Rows>, List<LiveRows>> live) {
        List<SortKey> keys = SortKey.ascending(table.shape().sortedBy());
        return new Job(
                table,
                destination,
                group.stream().mapToLong(piece -> piece.summary().rows()).sum(),
                group.get(0).first(),
                group.get(group.size() - 1).last(),
                (sink, arena, workers) -> Source.withAll(
                        sources(group),
                        rows -> sink.write(
                                new Merge(live.apply(rows), table.columns(), keys, arena, workers), workers)));
    }

    private List<Source> sources(List<Piece> pieces) {
        return pieces.stream().map(workshop::source).toList();
    }
}
