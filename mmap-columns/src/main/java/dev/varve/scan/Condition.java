package dev.varve.scan;

import dev.varve.vector.Column;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a row must meet. It is true or false for every row: a null meets no test of a value, and so meets its negation.
 */
public sealed interface Condition {
    /** For word types; see {@link dev.varve.vector.Words}. */
    record InRanges(Column column, Ranges ranges) implements Condition {}

    /** For text, binary and guid. */
    record Matches(Column column, BytesTest test) implements Condition {}

    record IsNull(Column column) implements Condition {}

    record All(List<Condition> parts) implements Condition {}

    record Any(List<Condition> parts) implements Condition {}

    record Not(Condition part) implements Condition {}

    /** The conditions that must each hold for this one to hold. */
    default Stream<Condition> conjuncts() {
        return this instanceof All all ? all.parts().stream().flatMap(Condition::conjuncts) : Stream.of(this);
    }

    /** The words that a column must lie in, as far as the conjuncts say. Empty if none speaks of it. */
    default Optional<Ranges> rangesOf(Column column) {
        return conjuncts()
                .flatMap(part -> part instanceof InRanges in && in.column().equals(column)
                        ? Stream.of(in.ranges())
                        : Stream.empty())
                .reduce(Ranges::intersect);
    }
}
