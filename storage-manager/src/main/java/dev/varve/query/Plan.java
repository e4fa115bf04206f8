package dev.varve.query;

import dev.varve.fault.Fault;
import dev.varve.pipeline.Blocks;
import dev.varve.pipeline.Selector;
import dev.varve.pipeline.Sorting;
import dev.varve.request.Request;
import dev.varve.schema.Table;
import dev.varve.sort.SortKey;
import dev.varve.store.Source;
import dev.varve.vector.Column;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** How the rows that a request selects become its result. Making one checks the request and reads nothing. */
sealed interface Plan permits RowPlan, GroupPlan {
    static Plan of(Request request, Table table, Names names) {
        return GroupPlan.suits(request) ? new GroupPlan(request, table, names) : new RowPlan(request, table, names);
    }

    List<Column> result();

    /** {@code dates} has the sources of each date that may hold wanted rows, ascending. */
    Blocks open(Selector selector, List<List<Source>> dates, Sorting.Means means);

    /** Those of a shard's part of the answer. */
    List<Column> partColumns();

    /** As {@link #open}, with as much of the work done as can be without the other shards' rows. */
    Blocks openPart(Selector selector, List<List<Source>> dates, Sorting.Means means);

    /** Does the rest. */
    Blocks combine(List<? extends Blocks> parts, Sorting.Means means);

    /** Columns as a stage knows them: by position. */
    static List<Column> positional(List<Column> columns) {
        return IntStream.range(0, columns.size())
                .mapToObj(
                        c -> new Column(c, columns.get(c).name(), columns.get(c).type()))
                .toList();
    }

    /** Reads {@code sortCols}. A leading minus means descending, unless a column's own name starts with it. */
    static List<SortKey> sortKeys(List<String> sortCols, Predicate<String> isColumn, Function<String, Column> column) {
        return sortCols.stream()
                .map(name -> {
                    boolean descends = name.startsWith("-") && !isColumn.test(name);
                    Column key = ordered(column.apply(descends ? name.substring(1) : name), "sort");
                    return new SortKey(key, descends ? SortKey.Direction.DESCENDING : SortKey.Direction.ASCENDING);
                })
                .toList();
    }

    static Column ordered(Column column, String verb) {
        if (!column.type().isOrdered()) {
            throw Fault.request("cannot " + verb + " by column '" + column.name() + "', which is of type "
                    + column.type().qName());
        }
        return column;
    }

    static void requireDistinctNames(List<Column> result) {
        Set<String> names = new HashSet<>();
        for (Column column : result) {
            if (!names.add(column.name())) {
                throw Fault.request(
                        "the result would have two columns named '" + column.name() + "'; rename one in agg");
            }
        }
    }

    static long limit(Request request) {
        return request.limit().orElse(Long.MAX_VALUE);
    }
}
