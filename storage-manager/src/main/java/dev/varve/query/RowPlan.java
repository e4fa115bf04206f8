package dev.varve.query;

import dev.varve.pipeline.Blocks;
import dev.varve.pipeline.Filling;
import dev.varve.pipeline.Input;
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
    private final List<Column> result = new ArrayList<>();

    /** The result's columns, and then those that only the order needs. */
    private final List<Column> read = new ArrayList<>();

    private final List<SortKey> asked;
    private final List<SortKey> canonical;

    RowPlan(Request request, Table table, Names names) {
        this.request = request;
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
        boolean dependsOnOrder =
                !asked.isEmpty() || request.limit().isPresent() || request.fill() == Request.Fill.FORWARD;
        canonical = dependsOnOrder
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
        long limit = Plan.limit(request);
        Blocks rows;
        if (request.fill() == Request.Fill.FORWARD) {
            Blocks filled = fill(byDate(selector, dates, Long.MAX_VALUE, Long.MAX_VALUE, means));
            rows = (asked.isEmpty() && limit >= 0) ? filled.window(0, limit) : sort(filled, asked, limit, means);
        } else if (!asked.isEmpty()) {
            List<SortKey> keys =
                    Stream.concat(asked.stream(), canonical.stream()).toList();
            rows = sort(fill(stored(selector, dates)), keys, limit, means);
        } else if (request.limit().isEmpty()) {
            rows = fill(stored(selector, dates));
        } else {
            rows = fill(
                    limit >= 0
                            ? byDate(selector, dates, limit, limit, means).window(0, limit)
                            : last(selector, dates, -limit, means));
        }
        return rows.project(IntStream.range(0, result.size()).toArray());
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

    private Blocks stored(Selector selector, List<List<Source>> dates) {
        return Blocks.concat(dates.stream()
                .<Supplier<Blocks>>map(sources -> () -> Reading.of(selector, selector.inputs(sources), read))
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
