package dev.varve.query;

import dev.varve.aggregate.AggregateFunction;
import dev.varve.aggregate.Aggregation;
import dev.varve.aggregate.Combining;
import dev.varve.aggregate.Grouping;
import dev.varve.aggregate.Measure;
import dev.varve.aggregate.States;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.pipeline.Blocks;
import dev.varve.pipeline.Filling;
import dev.varve.pipeline.Selector;
import dev.varve.pipeline.Sorting;
import dev.varve.request.Request;
import dev.varve.schema.Table;
import dev.varve.sort.SortKey;
import dev.varve.store.Source;
import dev.varve.vector.Column;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A query for aggregates. Groups come in the order of their keys, and are then filled, sorted and limited. */
final class GroupPlan implements Plan {
    private static final Duration WIDEST_BUCKET = Duration.ofDays(36_500);

    private final Request request;
    private final Grouping grouping;
    private final List<Measure> measures = new ArrayList<>();
    private final List<Column> result;
    private final List<SortKey> asked;
    private final List<SortKey> byKeys;
    private final List<Column> order;

    GroupPlan(Request request, Table table, Names names) {
        this.request = request;
        Grouping.Bucket bucket =
                request.bucket() == null ? null : bucket(request.bucket(), table, request.outputZone());
        grouping = new Grouping(
                request.groupBy().stream()
                        .map(name -> Plan.ordered(names.column(name), "group"))
                        .filter(column -> bucket == null || !column.equals(bucket.time()))
                        .distinct()
                        .toList(),
                bucket);
        List<Column> columns = new ArrayList<>(grouping.keys());
        for (Request.Output output : request.outputs().isEmpty() ? lastOfEach(table) : request.outputs()) {
            List<Column> inputs = output.columns().stream().map(names::column).toList();
            if (output.function() != null) {
                Measure measure = Measure.of(AggregateFunction.named(output.function()), inputs);
                measures.add(measure);
                columns.add(new Column(0, output.name(), measure.type()));
            } else if (!grouping.keys().contains(inputs.get(0))
                    || !output.name().equals(inputs.get(0).name())) {
                throw Fault.request("in a query that aggregates, '" + output.name()
                        + "' needs a function, such as last, or must be grouped by");
            }
        }
        result = Plan.positional(columns);
        Plan.requireDistinctNames(result);
        byKeys = SortKey.ascending(result.subList(0, grouping.keys().size()));
        order = table.canonicalOrder();
        List<String> resultNames = result.stream().map(Column::name).toList();
        asked = Plan.sortKeys(request.sortCols(), resultNames::contains, name -> {
            if (!resultNames.contains(name)) {
                throw Fault.request(
                        "the result has no column '" + name + "' to sort by; " + Spelling.hint(name, resultNames));
            }
            return result.get(resultNames.indexOf(name));
        });
    }

    static boolean suits(Request request) {
        return !request.groupBy().isEmpty()
                || request.bucket() != null
                || request.outputs().stream().anyMatch(output -> output.function() != null);
    }

    @Override
    public List<Column> result() {
        return result;
    }

    @Override
    public Blocks open(Selector selector, List<List<Source>> dates, Sorting.Means means) {
        return Blocks.lazily(() -> {
            Aggregation groups = aggregate(selector, dates, measures);
            return arrange(groups, groups.isInKeyOrder(), means);
        });
    }

    @Override
    public List<Column> partColumns() {
        return Plan.positional(states().columns());
    }

    /** Where the limit goes by the keys alone, no group that a shard leaves out can be within it. */
    @Override
    public Blocks openPart(Selector selector, List<List<Source>> dates, Sorting.Means means) {
        long keep = asked.isEmpty() && request.fill() != Request.Fill.FORWARD ? Plan.limit(request) : Long.MAX_VALUE;
        return Blocks.lazily(() -> {
            Aggregation groups = aggregate(selector, dates, states().measures());
            return byKeys.isEmpty() || (groups.isInKeyOrder() && keep >= 0)
                    ? groups.window(0, Math.abs(keep))
                    : new Sorting(groups, partColumns(), byKeys, keep, means);
        });
    }

    @Override
    public Blocks combine(List<? extends Blocks> parts, Sorting.Means means) {
        return arrange(new Combining(parts, states()), true, means);
    }

    private States states() {
        return new States(grouping.keys(), measures, order);
    }

    private Aggregation aggregate(Selector selector, List<List<Source>> dates, List<Measure> computed) {
        return new Aggregation(
                selector,
                dates.stream().map(selector::inputs).flatMap(List::stream).toList(),
                grouping,
                computed);
    }

    private Blocks arrange(Blocks groups, boolean inKeyOrder, Sorting.Means means) {
        Blocks rows = groups;
        int keyCount = grouping.keys().size();

        if (request.fill() != Request.Fill.NONE) {
            rows = new Filling(
                    request.fill() == Request.Fill.FORWARD && !inKeyOrder
                            ? new Sorting(rows, result, byKeys, Long.MAX_VALUE, means)
                            : rows,
                    request.fill(),
                    IntStream.range(keyCount, result.size()).toArray(),
                    IntStream.range(0, grouping.columns().size()).toArray());
        }
        if (keyCount == 0 || (inKeyOrder && asked.isEmpty() && Plan.limit(request) >= 0)) {
            return rows.window(0, Math.abs(Plan.limit(request)));
        }
        return new Sorting(
                rows, result, Stream.concat(asked.stream(), byKeys.stream()).toList(), Plan.limit(request), means);
    }

    /** As q's {@code select by}: the last row of each group. */
    private List<Request.Output> lastOfEach(Table table) {
        return table.columns().stream()
                .filter(column -> !grouping.keys().contains(column))
                .map(column -> new Request.Output(column.name(), "last", List.of(column.name())))
                .toList();
    }

    private static Grouping.Bucket bucket(Duration width, Table table, ZoneId zone) {
        Column time = table.time();
        if (time == null) {
            throw Fault.request("table '" + table.name() + "' has no prtnCol to put in buckets");
        }
        if (width.isNegative() || width.isZero() || width.compareTo(WIDEST_BUCKET) > 0) {
            throw Fault.request(
                    "a bucket must be wider than nothing, and no wider than " + WIDEST_BUCKET.toDays() + " days");
        }
        if (width.toNanos() % time.type().unitNanos() != 0) {
            throw Fault.request("column '" + time.name() + "' is a date, so a bucket must be a whole number of days");
        }
        return new Grouping.Bucket(time, width, zone);
    }
}
