package dev.varve.spark;

import dev.varve.request.Criterion;
import dev.varve.request.Criterion.Operator;
import dev.varve.schema.Table;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.Literal;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Turns Spark's predicates into filters that pass at least the same rows. Each test of a column is exact wherever that
 * is not null, and negations are moved down to the tests, so that a part that cannot be translated can be left out of a
 * conjunction.
 */
record Criteria(Table table, Options.Nanos nanos) {
    private static final int DEEPEST = Criterion.DEEPEST / 4;
    private static final int LONGEST_PATTERN = 1000;
    private static final Pattern GUID = Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");

    /** The stored values that Spark sees as one: {@code first} alone, or all from it to just before {@code next}. */
    private record Value(Object first, @Nullable Object next) {}

    Optional<Criterion> of(Predicate predicate) {
        return of(predicate, false, DEEPEST);
    }

    private Optional<Criterion> of(Expression expression, boolean negated, int depth) {
        if (!(expression instanceof Predicate predicate) || depth == 0) {
            return Optional.empty();
        }
        if (predicate.name().equals("NOT")) {
            return of(predicate.children()[0], !negated, depth - 1);
        }
        if (!predicate.name().equals("AND") && !predicate.name().equals("OR")) {
            return test(predicate).map(test -> negated ? new Criterion.Not(test) : test);
        }
        List<Optional<Criterion>> parts = operands(predicate, predicate.name())
                .map(part -> of(part, negated, depth - 1))
                .toList();
        List<Criterion> known = parts.stream().flatMap(Optional::stream).toList();
        if (predicate.name().equals("AND") != negated) {
            return known.isEmpty() ? Optional.empty() : Optional.of(new Criterion.And(known));
        }
        return known.size() < parts.size() ? Optional.empty() : Optional.of(new Criterion.Or(known));
    }

    private static Stream<Expression> operands(Expression expression, String connective) {
        return expression instanceof Predicate predicate && predicate.name().equals(connective)
                ? Stream.of(predicate.children()).flatMap(child -> operands(child, connective))
                : Stream.of(expression);
    }

    private Optional<Criterion> test(Predicate predicate) {
        Expression[] parts = predicate.children();
        Optional<Column> named =
                parts.length > 0 && parts[0] instanceof NamedReference reference && reference.fieldNames().length == 1
                        ? table.column(reference.fieldNames()[0])
                        : Optional.empty();
        if (named.isEmpty()) {
            return Optional.empty();
        }
        Column column = named.get();
        List<Value> values = Stream.of(parts)
                .skip(1)
                .flatMap(part -> value(part, column.type()).stream())
                .toList();
        if (values.size() < parts.length - 1) {
            return Optional.empty();
        }
        return switch (predicate.name()) {
            case "IS_NULL" -> Optional.of(compare(Operator.EQUAL, column, null));
            case "IS_NOT_NULL" -> Optional.of(compare(Operator.NOT_EQUAL, column, null));
            case "=", "<=>", "IN" -> values.isEmpty() ? Optional.empty() : Optional.of(among(column, values));
            case "<>" -> Optional.of(new Criterion.Not(among(column, values)));
            case "<" -> Optional.of(compare(Operator.LESS, column, values.get(0).first()));
            case ">=" ->
                Optional.of(compare(Operator.AT_LEAST, column, values.get(0).first()));
            case "<=" -> Optional.of(beside(column, values.get(0), Operator.AT_MOST, Operator.LESS));
            case ">" -> Optional.of(beside(column, values.get(0), Operator.GREATER, Operator.AT_LEAST));
            case "STARTS_WITH" -> like(column, "", values.get(0), "*");
            case "ENDS_WITH" -> like(column, "*", values.get(0), "");
            case "CONTAINS" -> like(column, "*", values.get(0), "*");
            default -> Optional.empty();
        };
    }

    /**
     * Empty for what the engine would read otherwise than Spark, such as the empty symbol and NaN, which are null to
     * it.
     */
    private Optional<Value> value(Expression expression, ColumnType type) {
        if (!(expression instanceof Literal<?> literal)
                || literal.value() == null
                || !type.isOrdered()
                || !literal.dataType().equals(Types.of(type, nanos))) {
            return Optional.empty();
        }
        Object given = literal.value();
        if (type.isText() || type == ColumnType.GUID) {
            String text = given.toString();
            boolean plain = type == ColumnType.GUID
                    ? GUID.matcher(text).matches()
                    : !text.isEmpty() && text.indexOf('\uFFFD') < 0;
            return plain ? Optional.of(new Value(text, null)) : Optional.empty();
        }
        if (type == ColumnType.DATE || type == ColumnType.MONTH) {
            return Optional.of(new Value(LocalDate.ofEpochDay((Integer) given), null));
        }
        if (type.isInstant() || type.isDuration()) {
            return time((Long) given, type);
        }
        return type.isFloating() && Double.isNaN(((Number) given).doubleValue())
                ? Optional.empty()
                : Optional.of(new Value(given, null));
    }

    /** The extremes also stand for all that lies beyond them. */
    private Optional<Value> time(long count, ColumnType type) {
        if (count == Long.MIN_VALUE || count == Long.MAX_VALUE) {
            return Optional.empty();
        }
        ChronoUnit unit = Types.countsNanos(type, nanos) ? ChronoUnit.NANOS : ChronoUnit.MICROS;
        LongFunction<Object> at =
                units -> type.isInstant() ? Instant.EPOCH.plus(Duration.of(units, unit)) : Duration.of(units, unit);
        return Optional.of(new Value(
                at.apply(count), unit == ChronoUnit.MICROS && type.unitNanos() == 1 ? at.apply(count + 1) : null));
    }

    private static Criterion among(Column column, List<Value> values) {
        if (values.get(0).next() == null) {
            return new Criterion.Comparison(
                    Operator.IN,
                    column.name(),
                    values.stream().<@Nullable Object>map(Value::first).toList());
        }
        return new Criterion.Or(values.stream()
                .<Criterion>map(value -> new Criterion.And(List.of(
                        compare(Operator.AT_LEAST, column, value.first()),
                        compare(Operator.LESS, column, value.next()))))
                .toList());
    }

    private static Criterion beside(Column column, Value value, Operator withFirst, Operator withNext) {
        return value.next() == null
                ? compare(withFirst, column, value.first())
                : compare(withNext, column, value.next());
    }

    private static Optional<Criterion> like(Column column, String before, Value value, String after) {
        String text = value.first().toString();
        return column.type().isText()
                        && text.length() < LONGEST_PATTERN
                        && text.chars().noneMatch(c -> "*?[]".indexOf(c) >= 0)
                ? Optional.of(compare(Operator.LIKE, column, before + text + after))
                : Optional.empty();
    }

    private static Criterion compare(Operator operator, Column column, @Nullable Object value) {
        return new Criterion.Comparison(operator, column.name(), Collections.singletonList(value));
    }
}
