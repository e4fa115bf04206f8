package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One function over its columns. */
public record Measure(AggregateFunction function, List<Column> columns, ColumnType type) {
    public static Measure of(AggregateFunction function, List<Column> columns) {
        return new Measure(function, columns, function.resultType(columns));
    }

    /** The columns that are read in every block. */
    Stream<Column> scanned() {
        return switch (function) {
            case COUNT, FIRST, LAST -> Stream.empty();
            default -> columns.stream();
        };
    }

    Accumulator<?> accumulator(RowFinder finder, @Nullable Column clock, Arena arena) {
        if (function == AggregateFunction.COUNT) {
            return new Count();
        }
        Column first = columns.get(0);
        Column last = columns.get(columns.size() - 1);
        return switch (function) {
            case SUM -> first.type().isFloating() ? new FloatSum(function, first) : new IntegerSum(first);
            case AVG -> new FloatSum(function, first);
            case MIN, MAX ->
                first.type().isWord() ? new WordExtreme(function, first) : new BytesExtreme(function, first);
            case FIRST, LAST -> new Edge(function, first, finder, clock);
            case DISTINCT -> new Distinct(first, arena);
            case WSUM, WAVG -> new Weighted(function, first, last);
            case ALL, ANY, PRD -> new Fold(function, first);
            default -> new Moments(function, first, last);
        };
    }
}
