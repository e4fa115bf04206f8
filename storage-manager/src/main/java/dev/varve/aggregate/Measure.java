package dev.varve.aggregate;

import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One function over its columns.
 *
 * @param givesState whether it gives a {@link Tally}'s state in place of its value
 */
public record Measure(AggregateFunction function, List<Column> columns, ColumnType type, boolean givesState) {
    public static Measure of(AggregateFunction function, List<Column> columns) {
        return new Measure(function, columns, function.resultType(columns), false);
    }

    /** The same, in a form that can be combined with that of other rows. Some functions' values are that already. */
    Measure unfinished() {
        return tally().isPresent() ? new Measure(function, columns, ColumnType.LONGS, true) : this;
    }

    /** The columns that are read in every block. */
    Stream<Column> scanned() {
        return switch (function) {
            case COUNT, FIRST, LAST -> Stream.empty();
            default -> columns.stream();
        };
    }

    Accumulator<?> accumulator(RowFinder finder, @Nullable Column clock, Arena arena) {
        return switch (function) {
            case MIN, MAX ->
                first().type().isWord() ? new WordExtreme(function, first()) : new BytesExtreme(function, first());
            case FIRST, LAST -> new Edge(function, first(), finder, clock);
            case DISTINCT -> new Distinct(first(), arena);
            default -> tally().orElseThrow();
        };
    }

    /** A new one, if the function has one. */
    Optional<Tally<?>> tally() {
        return Optional.ofNullable(
                switch (function) {
                    case MIN, MAX, FIRST, LAST, DISTINCT -> null;
                    case COUNT -> new Count();
                    case SUM -> first().type().isFloating() ? new FloatSum(function, first()) : new IntegerSum(first());
                    case AVG -> new FloatSum(function, first());
                    case WSUM, WAVG -> new Weighted(function, first(), columns.get(1));
                    case ALL, ANY, PRD -> new Fold(function, first());
                    case VAR, SVAR, DEV, SDEV, COV, SCOV, COR ->
                        new Moments(function, first(), columns.get(columns.size() - 1));
                });
    }

    private Column first() {
        return columns.get(0);
    }
}
