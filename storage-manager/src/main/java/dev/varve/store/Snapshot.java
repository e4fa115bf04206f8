package dev.varve.store;

import static java.util.stream.Collectors.toSet;

import dev.varve.catalog.Counter;
import dev.varve.catalog.Partition;
import dev.varve.catalog.Pin;
import dev.varve.catalog.Place;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.Version;
import dev.varve.memory.Shared;
import dev.varve.policy.Mount;
import dev.varve.schema.Table;
import dev.varve.schema.Tables;
import dev.varve.stream.Generation;
import dev.varve.vector.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;

/** One catalog version and the stream rows that belong with it: each row once, whatever is being moved meanwhile. */
public final class Snapshot extends Shared {

    private record Streamed(Generation generation, Generation.Contents contents) {}

    private final Setting setting;
    private final Pin pin;
    private final List<Generation> held;
    private final List<Streamed> streamed;
    private final Runnable afterRelease;

    /**
     * Takes over the holds on the generations and the pin, which must have been taken in that order. A generation is
     * dropped only after its commit, so every row is then in one of the two, and those in both are left to the version.
     *
     * @param contents which of a generation's rows to show
     */
    public Snapshot(
            Setting setting,
            List<Generation> generations,
            Function<Generation, Generation.Contents> contents,
            Pin pin,
            Runnable afterRelease) {
        this.setting = setting;
        this.pin = pin;
        this.held = generations;
        this.afterRelease = afterRelease;
        this.streamed = generations.stream()
                .filter(generation -> generation.firstPosition() > pin.version().counter(Counter.CHECKPOINT))
                .map(generation -> new Streamed(generation, contents.apply(generation)))
                .toList();
    }

    public Version version() {
        return pin.version();
    }

    /** A hold on the version's files that outlasts this snapshot, without its memory. */
    public Shared keepFiles() {
        pin.retain();
        return pin;
    }

    public Tables tables() {
        return setting.tables();
    }

    public Setting setting() {
        return setting;
    }

    /** The sources of each of a table's dates in a range, both ends included. Those of a date come oldest first. */
    public NavigableMap<Integer, List<Source>> dates(Table table, int first, int last) {
        NavigableMap<Integer, List<Source>> dates = new TreeMap<>();
        Function<Partition, List<Source>> of =
                partition -> dates.computeIfAbsent(partition.date(), d -> new ArrayList<>());
        version().partitions(table.id(), first, last).forEach((partition, segments) -> {
            for (StoredSegment segment : segments) {
                of.apply(partition).add(setting.segments().source(segment.place(), segment.summary()));
            }
        });
        for (Streamed stream : streamed) {
            stream.contents()
                    .partitions()
                    .subMap(new Partition(table.id(), first), true, new Partition(table.id(), last), true)
                    .forEach((partition, parts) -> parts.forEach(
                            rows -> of.apply(partition).add(new Source.InMemory(rows, stream.generation()))));
        }
        return dates;
    }

    public NavigableMap<Integer, List<Source>> dates(Table table) {
        return dates(table, Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    public List<Source> sources(Table table, int date) {
        return dates(table, date, date).getOrDefault(date, List.of());
    }

    /** Tells the sources whose rows were appended since the last end of day. */
    public Predicate<Source> ofTheDay() {
        long position = version().counter(Counter.DAY_START);
        Set<UUID> ordinal = setting.tiers().stream()
                .filter(tier -> tier.partition() == Mount.Partition.ORDINAL)
                .flatMap(tier -> tier.store().stream())
                .collect(toSet());
        Set<Place> places = version()
                .segments()
                .filter(segment -> ordinal.contains(segment.place().store())
                        && segment.span().last() > position)
                .map(StoredSegment::place)
                .collect(toSet());
        Set<Shared> generations = held.stream()
                .filter(generation -> generation.firstPosition() > position)
                .collect(toSet());
        return source -> source instanceof Source.Stored stored
                ? places.contains(stored.place())
                : generations.contains(((Source.InMemory) source).owner());
    }

    public long streamRows() {
        return streamed.stream()
                .flatMap(stream -> stream.contents().partitions().values().stream())
                .flatMap(List::stream)
                .mapToLong(Rows::rowCount)
                .sum();
    }

    public long streamBytes() {
        return streamed.stream()
                .mapToLong(stream -> stream.generation().bytes())
                .sum();
    }

    @Override
    protected void release() {
        held.forEach(Generation::close);
        pin.close();
        afterRelease.run();
    }
}
