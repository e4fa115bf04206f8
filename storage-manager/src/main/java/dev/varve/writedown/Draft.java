package dev.varve.writedown;

import dev.varve.archive.Recording;
import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Place;
import dev.varve.event.Caller;
import dev.varve.event.Operation;
import dev.varve.memory.Arena;
import dev.varve.schema.Table;
import dev.varve.segment.Summary;
import dev.varve.store.Source;
import dev.varve.work.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Segments written for one commit. Closing it deletes those that the commit did not take, or all if there was none. */
final class Draft implements Workshop, AutoCloseable {
    /** Each holds a row group and a few parts on the heap. */
    private static final int MOST_UPLOADS =
            (int) Math.max(1, Runtime.getRuntime().maxMemory() / (192 << 20));

    private final Yard yard;
    private final Workers workers;
    private final List<Place> places = new ArrayList<>();

    Draft(Yard yard, Workers workers) {
        this.yard = yard;
        this.workers = workers;
    }

    /** Small jobs run side by side, and a large one runs alone with its columns in parallel. */
    @Override
    public <K> Map<K, List<Piece>> write(Map<K, List<Job>> jobsByKey) {
        List<Job> jobs = jobsByKey.values().stream().flatMap(List::stream).toList();
        List<Yard.Plot> plots = reserve(jobs.stream()
                .map(job -> new Yard.Wanted(job.table(), job.destination()))
                .toList());
        Piece[] pieces = new Piece[jobs.size()];
        Optional<Operation> operation = Operation.current();
        List<Integer> small = IntStream.range(0, jobs.size())
                .filter(job -> jobs.size() > 1 && jobs.get(job).rows() <= Sorter.MOST_ROWS)
                .boxed()
                .toList();
        boolean uploads = jobs.stream().anyMatch(job -> job.destination().holdsObjects());
        Workers sideBySide = workers.withSpare().atMost(uploads ? MOST_UPLOADS : Integer.MAX_VALUE);
        sideBySide.forEach(small, job -> pieces[job] = write(jobs.get(job), plots.get(job), Workers.CALLER, operation));
        for (int job = 0; job < pieces.length; job++) {
            if (pieces[job] == null) {
                pieces[job] = write(jobs.get(job), plots.get(job), workers, operation);
            }
        }
        Iterator<Piece> inOrder = Arrays.asList(pieces).iterator();
        Map<K, List<Piece>> written = new LinkedHashMap<>();
        jobsByKey.forEach((key, its) ->
                written.put(key, its.stream().map(job -> inOrder.next()).toList()));
        return written;
    }

    /** Gives a place to each of some segments' folders, and links or copies its files there. */
    List<Place> adopt(Table table, List<Destination> destinations, List<Path> folders) {
        List<Place> taken =
                reserve(destinations.stream()
                                .map(destination -> new Yard.Wanted(table, destination))
                                .toList())
                        .stream()
                        .map(Yard.Plot::place)
                        .toList();
        yard.fill(taken, folders);
        return taken;
    }

    @Override
    public Source source(Piece piece) {
        return yard.source(piece);
    }

    void commit(List<Change> changes) {
        yard.syncNames(changes.stream()
                .flatMap(change -> change instanceof Change.AddSegment add
                        ? Stream.of(add.segment().place())
                        : Stream.empty())
                .toList());
        yard.catalog().commit(changes);
    }

    /** For a load or a delete, whose marker is at a position. */
    void commitAt(long position, List<Change> changes, Recording recording) {
        recording.prepare(position);
        Caller.requirePresent();
        commit(Stream.concat(changes.stream(), Stream.of(new Change.SetCounter(Counter.LAST_CHANGE, position)))
                .toList());
    }

    @Override
    public void close() {
        places.forEach(yard::release);
        yard.sweep();
    }

    private List<Yard.Plot> reserve(List<Yard.Wanted> wanted) {
        List<Yard.Plot> plots = wanted.isEmpty() ? List.of() : yard.reserve(wanted);
        plots.forEach(plot -> places.add(plot.place()));
        return plots;
    }

    private Piece write(Job job, Yard.Plot plot, Workers columns, Optional<Operation> operation) {
        try (Arena arena = new Arena()) {
            Summary summary =
                    job.content().writeWith(yard.begin(plot, job.table().shape()), arena, columns);
            operation.ifPresent(served -> served.wrote(job.rows()));
            return new Piece(plot.place(), summary, job.first(), job.last());
        }
    }
}
