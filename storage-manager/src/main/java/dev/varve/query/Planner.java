package dev.varve.query;

import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.memory.Shared;
import dev.varve.pipeline.Blocks;
import dev.varve.pipeline.Lookup;
import dev.varve.pipeline.Scope;
import dev.varve.pipeline.Selector;
import dev.varve.pipeline.Sorting;
import dev.varve.request.Request;
import dev.varve.scan.Condition;
import dev.varve.scan.Ranges;
import dev.varve.schema.Table;
import dev.varve.schema.Tables;
import dev.varve.store.Snapshot;
import dev.varve.store.Source;
import dev.varve.vector.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Starts queries. Thread-safe. */
public record Planner(Sorting.Means means, Derived derived) {
    /** Gives the tables that processors keep. */
    public interface Derived {
        /** The caller closes their owner. {@code watch} is run while it waits, and may throw. */
        Source.InMemory rows(Table table, Snapshot snapshot, Runnable watch);
    }

    /** For stored tables only. */
    public Planner(Sorting.Means means) {
        this(means, (table, snapshot, watch) -> {
            throw Fault.request("table '" + table.name() + "' is derived, and a processor reads only stored tables");
        });
    }

    /** Takes over the snapshot, and closes it if the request is refused. */
    public Answer answer(Request request, Snapshot snapshot, Scope scope) {
        return start(request, snapshot, scope, Plan::result, Plan::open);
    }

    /** As {@link #answer}, for one shard of a {@link Split} query. */
    public Answer part(Request request, Snapshot snapshot, Scope scope) {
        return start(request, snapshot, scope, Plan::partColumns, Plan::openPart);
    }

    /** As {@link #answer}, from some sources of one date alone, oldest first. They must last as long as the answer. */
    public Answer answer(Request request, Table table, List<Source> sources) {
        try (Arena arena = new Arena()) {
            Names names = new Names(table, Tables.of(table));
            Plan plan = Plan.of(request, table, names);
            Selector selector = new Selector(
                    table, condition(request, table, names, Scope.WHOLE, arena), Map.of(), means.limit(), Scope.WHOLE);
            Blocks blocks = plan.open(selector, List.of(sources), means);
            arena.retain();
            return new Answer(plan.result(), request.outputZone(), blocks, arena);
        }
    }

    /** The values of the partition column that a request's times and filters allow. */
    public static Ranges times(Request request, Table table) {
        try (Arena arena = new Arena()) {
            Condition condition = condition(request, table, new Names(table, Tables.of(table)), Scope.WHOLE, arena);
            return Optional.ofNullable(table.time())
                    .flatMap(condition::rangesOf)
                    .orElse(Ranges.ALL);
        }
    }

    private interface Opening {
        Blocks open(Plan plan, Selector selector, List<List<Source>> dates, Sorting.Means means);
    }

    private Answer start(
            Request request, Snapshot snapshot, Scope scope, Function<Plan, List<Column>> columns, Opening opening) {
        Arena arena = new Arena();
        try (Shared held = Shared.of(List.of(snapshot, arena))) {
            Table table = snapshot.tables().readable(request.table());
            Names names = new Names(table, snapshot.tables());
            Plan plan = Plan.of(request, table, names);
            Selector selector = selector(request, table, names, snapshot, scope, arena);
            Blocks blocks = opening.open(
                    plan,
                    selector,
                    table.isDerived()
                            ? derivedRows(table, snapshot, scope, arena)
                            : dates(table, selector.condition(), snapshot),
                    means);
            held.retain();
            return new Answer(columns.apply(plan), request.outputZone(), blocks, held);
        }
    }

    /** The rows that a request to delete names. The selector is valid while the arena is, and needs no snapshot. */
    public Selector toDelete(Request request, Snapshot snapshot, Arena arena) {
        Table table = snapshot.tables().named(request.table());
        if (GroupPlan.suits(request)
                || !request.outputs().isEmpty()
                || !request.sortCols().isEmpty()
                || request.limit().isPresent()
                || request.fill() != Request.Fill.NONE) {
            throw Fault.request("a delete takes only a table, times and filters");
        }
        if (table.time() == null && (request.start() != null || request.end() != null || request.slice())) {
            throw Fault.request("table '" + table.name()
                    + "' has no prtnCol, so times cannot say which rows to delete; use a filter");
        }
        return selector(request, table, new Names(table, snapshot.tables()), snapshot, Scope.WHOLE, arena);
    }

    private Selector selector(Request request, Table table, Names names, Snapshot snapshot, Scope scope, Arena arena) {
        Condition condition = condition(request, table, names, scope, arena);
        Map<Column, Lookup> lookups = new HashMap<>();
        names.joins().forEach(join -> lookups.put(join.joined(), lookup(join, snapshot, scope, arena)));
        return new Selector(table, condition, lookups, means.limit(), scope);
    }

    /** A table with no partition column has no times, so {@code startTS} and {@code endTS} say nothing about it. */
    private static Condition condition(Request request, Table table, Names names, Scope scope, Arena arena) {
        List<Condition> parts = new ArrayList<>();
        Column time = table.time();
        Ranges times = time == null
                ? Ranges.ALL
                : Period.of(request, time).intersect(scope.times().apply(table));
        if (time != null
                && (request.start() != null
                        || request.end() != null
                        || !times.covers(Long.MIN_VALUE, Long.MAX_VALUE))) {
            parts.add(new Condition.InRanges(time, times));
        }
        Conditions conditions = new Conditions(names::column, request.inputZone(), arena);
        request.filters().forEach(filter -> parts.add(conditions.of(filter)));
        return new Condition.All(parts);
    }

    private List<List<Source>> derivedRows(Table table, Snapshot snapshot, Scope scope, Arena arena) {
        Source.InMemory rows = derived.rows(table, snapshot, scope.watch());
        arena.onRelease(rows.owner()::close);
        return rows.rowCount() == 0 ? List.of() : List.of(List.of(rows));
    }

    private static List<List<Source>> dates(Table table, Condition condition, Snapshot snapshot) {
        Column time = table.time();
        if (time == null || !table.partitioned()) {
            return List.copyOf(snapshot.dates(table).values());
        }
        Ranges dates = Period.dates(table, condition.rangesOf(time).orElse(Ranges.ALL));
        return dates.count() == 0
                ? List.of()
                : List.copyOf(snapshot.dates(table, (int) dates.low(0), (int) dates.high(0))
                        .values());
    }

    /** The foreign table is read from the same snapshot, in its canonical order. */
    private Lookup lookup(Names.Join join, Snapshot snapshot, Scope scope, Arena arena) {
        Request pairs = new Request.Draft(join.foreign().name())
                .output(new Request.Output("key", null, List.of(join.key().name())))
                .output(new Request.Output("value", null, List.of(join.value().name())))
                .limit(Long.MAX_VALUE)
                .build();
        snapshot.retain();
        return new Lookup(
                join.local(), join.joined(), answer(pairs, snapshot, scope.seeingAll()), means.limit(), arena);
    }
}
