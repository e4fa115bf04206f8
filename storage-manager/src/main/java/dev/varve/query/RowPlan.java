package dev.varve.query;

import dev.varve.pipeline.Blocks;
import dev.varve.pipeline.Cursors;
import dev.varve.pipeline.Filling;
import dev.varve.pipeline.Input;
import dev.varve.pipeline.Interleaving;
import dev.varve.pipeline.Reading;
import dev.varve.pipeline.Selector;
import dev.varve.pipeline.Sorting;
import dev.varve.request.Request;
import dev.varve.schema.Table;
import dev.varve.sort.SortKey;
import dev.varve.store.Source;
import dev.varve.vector.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A query for rows: they are filled, then sorted, then limited. Where the answer depends on order they are put in the
 * table's canonical order, which is done a date at a time when nothing else has to be sorted.
 */
final class RowPlan implements Plan {
    private final Request request;
    private final Table table;
    private final List<Column> result = new ArrayList<>();

    /** The result's columns, and then those that only the order needs. */
    private final List<Column> read = new ArrayList<>();

    private final List<SortKey> asked;
    private final List<SortKey> canonical;

    RowPlan(Request request, Table table, Names names) {
        this.request = request;
        this.table = table;
        if (request.outputs().isEmpty()) {
            result.addAll(table.columns());
            read.addAll(table.columns());
        }
        for (Request.Output output : request.outputs()) {
            Column column = names.column(output.columns().get(0));
            result.add(new Column(result.size(), output.name(), column.type()));
            read.add(column);
        }
        Plan.requireDistinctNames(result);
        List<String> resultNames = result.stream().map(Column::name).toList();
        asked = Plan.sortKeys(
                request.sortCols(),
                name -> resultNames.contains(name) || table.column(name).isPresent(),
                name -> slot(resultNames.contains(name) ? read.get(resultNames.indexOf(name)) : names.column(name)));
        canonical = dependsOnOrder()
                ? SortKey.ascending(
                        table.canonicalOrder().stream().map(this::unfilledSlot).toList())
                : List.of();
    }

    @Override
    public List<Column> result() {
        return result;
    }

    @Override
    public Blocks open(Selector selector, List<List<Source>> dates, Sorting.Means means) {
        return shown(
                request.fill() == Request.Fill.FORWARD
                        ? fillForward(byDate(selector, dates, Long.MAX_VALUE, Long.MAX_VALUE, means), means)
                        : arranged(selector, dates, means));
    }

    @Override
    public List<Column> partColumns() {
        return Plan.positional(dependsOnOrder() ? read : withTime());
    }

    /** A forward fill needs the rows of all shards in one order, and so waits for {@link #combine}. */
    @Override
    public Blocks openPart(Selector selector, List<List<Source>> dates, Sorting.Means means) {
        if (request.fill() == Request.Fill.FORWARD) {
            long keep = asked.isEmpty() && Plan.limit(request) >= 0 ? Plan.limit(request) : Long.MAX_VALUE;
            return byDate(selector, dates, keep, keep, means).window(0, keep);
        }
        return dependsOnOrder() ? arranged(selector, dates, means) : fill(stored(selector, dates, withTime()));
    }

    @Override
    public Blocks combine(List<? extends Blocks> parts, Sorting.Means means) {
        if (request.fill() == Request.Fill.FORWARD) {
            return shown(fillForward(new Interleaving(Cursors.sortedBy(parts, canonical)), means));
        }
        if (!dependsOnOrder()) {
            int time = withTime().indexOf(table.time());
            return shown(new Interleaving(Cursors.byDate(
                    parts, block -> table.partitioned() ? table.dateOf(block.vecs()[time].integer(0)) : 0)));
        }
        long limit = Plan.limit(request);
        Blocks merged = new Interleaving(Cursors.sortedBy(parts, allKeys()));
        return shown(limit >= 0 ? merged.window(0, limit) : sort(merged, allKeys(), limit, means));
    }

    private boolean dependsOnOrder() {
        return !asked.isEmpty() || request.limit().isPresent() || request.fill() == Request.Fill.FORWARD;
    }

    private List<SortKey> allKeys() {
        return Stream.concat(asked.stream(), canonical.stream()).toList();
    }

    /** What is read, and the partition column, by which parts are put date by date. */
    private List<Column> withTime() {
        return Stream.concat(
                        read.stream(),
                        Stream.ofNullable(table.time()).filter(time -> table.partitioned() && !read.contains(time)))
                .toList();
    }

    private Blocks shown(Blocks rows) {
        return rows.project(IntStream.range(0, result.size()).toArray());
    }

    /** Takes rows in the canonical order, and then sorts and limits them. */
    private Blocks fillForward(Blocks rows, Sorting.Means means) {
        long limit = Plan.limit(request);
        return asked.isEmpty() && limit >= 0 ? fill(rows).window(0, limit) : sort(fill(rows), asked, limit, means);
    }

    /** For a request with no forward fill. */
    private Blocks arranged(Selector selector, List<List<Source>> dates, Sorting.Means means) {
        long limit = Plan.limit(request);
        if (!asked.isEmpty()) {
            return sort(fill(stored(selector, dates, read)), allKeys(), limit, means);
        }
        if (request.limit().isEmpty()) {
            return fill(stored(selector, dates, read));
        }
        return fill(
                limit >= 0
                        ? byDate(selector, dates, limit, limit, means).window(0, limit)
                        : last(selector, dates, -limit, means));
    }

    /** Counts back from the last date to find where the last rows begin. */
    private Blocks last(Selector selector, List<List<Source>> dates, long count, Sorting.Means means) {
        int first = dates.size();
        long fromFirst = count;
        for (long left = count; first > 0 && left > 0; ) {
            fromFirst = left;
            left -= Reading.count(selector, selector.inputs(dates.get(--first)));
        }
        return byDate(selector, dates.subList(first, dates.size()), -fromFirst, Long.MAX_VALUE, means);
    }

    private Blocks byDate(
            Selector selector, List<List<Source>> dates, long keepOfFirst, long keepOfRest, Sorting.Means means) {
        return Blocks.concat(IntStream.range(0, dates.size())
                .<Supplier<Blocks>>mapToObj(date -> () -> inOrder(
                        selector, selector.inputs(dates.get(date)), date == 0 ? keepOfFirst : keepOfRest, means))
                .iterator());
    }

    private Blocks inOrder(Selector selector, List<Input> inputs, long keep, Sorting.Means means) {
        return sort(Reading.of(TimeBound.narrow(selector, inputs, keep), inputs, read), canonical, keep, means);
    }

    private Blocks stored(Selector selector, List<List<Source>> dates, List<Column> columns) {
        return Blocks.concat(dates.stream()
                .<Supplier<Blocks>>map(sources -> () -> Reading.of(selector, selector.inputs(sources), columns))
                .iterator());
    }

    private Blocks sort(Blocks rows, List<SortKey> keys, long keep, Sorting.Means means) {
        return new Sorting(rows, Plan.positional(read), keys, keep, means);
    }

    private Blocks fill(Blocks rows) {
        int[] shown = IntStream.range(0, result.size()).toArray();
        return request.fill() == Request.Fill.NONE ? rows : new Filling(rows, request.fill(), shown, new int[0]);
    }

    /** A fill must not disturb the order that breaks ties, so a column that it may change is read a second time. */
    private Column unfilledSlot(Column column) {
        if (request.fill() == Request.Fill.ZERO) {
            read.add(column);
            return new Column(read.size() - 1, column.name(), column.type());
        }
        return slot(column);
    }

    private Column slot(Column column) {
        if (!read.contains(column)) {
            read.add(column);
        }
        return new Column(read.indexOf(column), column.name(), column.type());
    }
}
