package dev.varve.aggregate;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.varve.vector.Column;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns in which a shard gives its groups, for {@link Combining}: the keys, a state for each measure, and then
 * what is needed to tell whose {@code first} and {@code last} rows lead, which is the group's count and those rows'
 * order.
 */
public final class States {
    private final List<Column> keys;
    private final List<Measure> asked;
    private final int orderColumns;
    private final List<Measure> measures = new ArrayList<>();
    private final Map<AggregateFunction, Integer> orderStarts = new EnumMap<>(AggregateFunction.class);

    /** {@code order} is the table's canonical one. */
    public States(List<Column> keys, List<Measure> asked, List<Column> order) {
        this.keys = keys;
        this.asked = asked;
        this.orderColumns = order.size();
        asked.forEach(measure -> measures.add(measure.unfinished()));
        for (AggregateFunction edge : List.of(AggregateFunction.FIRST, AggregateFunction.LAST)) {
            if (asked.stream().anyMatch(measure -> measure.function() == edge)) {
                orderStarts.put(edge, keys.size() + measures.size());
                measures.add(Measure.of(AggregateFunction.COUNT, List.of()));
                order.forEach(column -> measures.add(Measure.of(edge, List.of(column))));
            }
        }
    }

    /** What a shard computes. */
    public List<Measure> measures() {
        return measures;
    }

    /** A state's name has its inputs' types, so that shards whose columns differ can be told apart. */
    public List<Column> columns() {
        return Stream.concat(keys.stream(), measures.stream().map(States::column))
                .toList();
    }

    List<Column> keys() {
        return keys;
    }

    List<Measure> asked() {
        return asked;
    }

    /** The position of the number of rows in a group. */
    int count(AggregateFunction edge) {
        return requireNonNull(orderStarts.get(edge));
    }

    /** The positions of the values that order a group's first or last row. */
    int[] order(AggregateFunction edge) {
        return IntStream.rangeClosed(count(edge) + 1, count(edge) + orderColumns)
                .toArray();
    }

    private static Column column(Measure measure) {
        String inputs = measure.columns().stream()
                .map(input -> input.type().qName() + " " + input.name())
                .collect(joining(", ", "(", ")"));
        return new Column(0, measure.function().qName() + inputs, measure.type());
    }
}
