package dev.varve;

import dev.varve.request.Criterion;
import dev.varve.request.Criterion.Operator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A test of a row, for {@link Query#where}. Immutable.
 *
 * <p>A value is an object of the class that {@link RowCursor#value(int)} gives for the column, any {@link Number} for a
 * number, or text as in JSON. A filter is true or false for every row: null equals null and nothing else, and is
 * neither less nor greater than anything.
 */
public final class Filter {
    private final Criterion criterion;

    private Filter(Criterion criterion) {
        this.criterion = criterion;
    }

    public static Filter equal(String column, @Nullable Object value) {
        return compare(Operator.EQUAL, column, value);
    }

    public static Filter notEqual(String column, @Nullable Object value) {
        return compare(Operator.NOT_EQUAL, column, value);
    }

    public static Filter less(String column, Object value) {
        return compare(Operator.LESS, column, value);
    }

    public static Filter greater(String column, Object value) {
        return compare(Operator.GREATER, column, value);
    }

    public static Filter atMost(String column, Object value) {
        return compare(Operator.AT_MOST, column, value);
    }

    public static Filter atLeast(String column, Object value) {
        return compare(Operator.AT_LEAST, column, value);
    }

    public static Filter in(String column, Collection<? extends @Nullable Object> values) {
        return new Filter(new Criterion.Comparison(Operator.IN, column, new ArrayList<>(values)));
    }

    /** Both ends are included. */
    public static Filter within(String column, Object low, Object high) {
        return new Filter(new Criterion.Comparison(Operator.WITHIN, column, Arrays.asList(low, high)));
    }

    /** In the pattern, {@code *} is any text, {@code ?} one character, and {@code [a-z]} or {@code [^a-z]} a set. */
    public static Filter like(String column, String pattern) {
        return compare(Operator.LIKE, column, pattern);
    }

    public static Filter not(Filter filter) {
        return new Filter(new Criterion.Not(filter.criterion));
    }

    public Filter and(Filter other) {
        return new Filter(new Criterion.And(
                joined(criterion instanceof Criterion.And and ? and.parts() : List.of(criterion), other)));
    }

    public Filter or(Filter other) {
        return new Filter(new Criterion.Or(
                joined(criterion instanceof Criterion.Or or ? or.parts() : List.of(criterion), other)));
    }

    Criterion criterion() {
        return criterion;
    }

    private static List<Criterion> joined(List<Criterion> parts, Filter last) {
        return Stream.concat(parts.stream(), Stream.of(last.criterion)).toList();
    }

    private static Filter compare(Operator operator, String column, @Nullable Object value) {
        return new Filter(new Criterion.Comparison(operator, column, Collections.singletonList(value)));
    }
}
