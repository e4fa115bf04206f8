package dev.varve.query;

import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.request.Criterion;
import dev.varve.request.Criterion.Operator;
import dev.varve.scan.BytesTest;
import dev.varve.scan.Condition;
import dev.varve.scan.Glob;
import dev.varve.scan.Ranges;
import dev.varve.vector.Bytes;
import dev.varve.vector.Column;
import dev.varve.vector.Interner;
import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Turns a request's filters into conditions on typed columns. Their literals live in the arena. */
record Conditions(Function<String, Column> columns, ZoneId zone, Arena arena) {

    Condition of(Criterion criterion) {
        return of(criterion, 1);
    }

    private Condition of(Criterion criterion, int depth) {
        if (depth > Criterion.DEEPEST) {
            throw Fault.request("filters may be nested " + Criterion.DEEPEST + " deep at most");
        }
        if (criterion instanceof Criterion.And and) {
            return new Condition.All(
                    and.parts().stream().map(part -> of(part, depth + 1)).toList());
        }
        if (criterion instanceof Criterion.Or or) {
            return new Condition.Any(
                    or.parts().stream().map(part -> of(part, depth + 1)).toList());
        }
        if (criterion instanceof Criterion.Not not) {
            return new Condition.Not(of(not.part(), depth + 1));
        }
        Criterion.Comparison comparison = (Criterion.Comparison) criterion;
        return comparison(
                comparison.operator(), new Literals(columns.apply(comparison.column()), zone), comparison.values());
    }

    private Condition comparison(Operator operator, Literals literals, List<@Nullable Object> given) {
        Column column = literals.column();
        String subject = "'" + operator.symbol() + "' on column '" + column.name() + "'";
        int wanted = operator == Operator.WITHIN ? 2 : 1;
        if (operator != Operator.IN && given.size() != wanted) {
            throw Fault.request(subject + " takes " + (wanted == 1 ? "one value; use 'in' for a list" : "[low, high]"));
        }
        List<Object> values = new ArrayList<>();
        given.stream().filter(value -> !literals.isNull(value)).forEach(values::add);
        if (!values.isEmpty() && !column.type().isOrdered()) {
            throw Fault.request(
                    subject + ": a column of type " + column.type().qName() + " can only be compared with null");
        }
        boolean hasNull = values.size() < given.size();
        if (operator == Operator.EQUAL || operator == Operator.NOT_EQUAL || operator == Operator.IN) {
            Condition isNull = new Condition.IsNull(column);
            Condition among = values.isEmpty() ? new Condition.Any(List.of()) : oneOf(literals, values);
            Condition equal = hasNull ? new Condition.Any(List.of(isNull, among)) : among;
            return operator == Operator.NOT_EQUAL ? new Condition.Not(equal) : equal;
        }
        if (hasNull) {
            throw Fault.request(subject + " cannot take null; use = or <> to test for it");
        }
        return switch (operator) {
            case LIKE -> like(subject, column, values.get(0));
            case WITHIN ->
                new Condition.All(List.of(
                        bound(Operator.AT_LEAST, literals, values.get(0)),
                        bound(Operator.AT_MOST, literals, values.get(1))));
            default -> bound(operator, literals, values.get(0));
        };
    }

    private Condition oneOf(Literals literals, List<Object> values) {
        if (literals.column().type().isWord()) {
            LongStream words = values.stream()
                    .map(value -> literals.cut(value).at())
                    .filter(at -> at.count() > 0)
                    .mapToLong(at -> at.low(0));
            return new Condition.InRanges(literals.column(), Ranges.points(words));
        }
        Interner set = new Interner(arena);
        Buffer scratch = new Buffer(arena);
        for (Object value : values) {
            byte[] bytes = literals.bytes(value);
            set.code(scratch.reserve(bytes.length).put(0, bytes), 0, bytes.length);
        }
        return new Condition.Matches(literals.column(), new BytesTest.OneOf(set));
    }

    private Condition bound(Operator operator, Literals literals, Object value) {
        if (literals.column().type().isWord()) {
            Literals.Cut cut = literals.cut(value);
            Ranges ranges = switch (operator) {
                case LESS -> cut.below();
                case AT_MOST -> cut.atMost();
                case GREATER -> cut.above();
                default -> cut.atLeast();
            };
            return new Condition.InRanges(literals.column(), ranges);
        }
        IntPredicate passes = switch (operator) {
            case LESS -> order -> order < 0;
            case AT_MOST -> order -> order <= 0;
            case GREATER -> order -> order > 0;
            default -> order -> order >= 0;
        };
        byte[] bytes = literals.bytes(value);
        ByteBuffer limit = arena.allocate(bytes.length).put(0, bytes);
        return new Condition.Matches(
                literals.column(),
                (text, from, length) -> passes.test(Bytes.compare(text, from, length, limit, 0, bytes.length)));
    }

    private static Condition like(String subject, Column column, Object pattern) {
        if (!column.type().isText() || !(pattern instanceof String text)) {
            throw Fault.request(subject + " needs a column of text and a pattern, such as \"AA*\"");
        }
        return new Condition.Matches(column, new Glob(text));
    }
}
