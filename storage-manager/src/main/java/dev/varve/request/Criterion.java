package dev.varve.request;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A filter, as it was asked. */
public sealed interface Criterion {
    /** Filters may be nested this deep. */
    int DEEPEST = 64;

    /** {@code in} takes any number of values, {@code within} two, and the rest one. */
    record Comparison(Operator operator, String column, List<@Nullable Object> values) implements Criterion {}

    record And(List<Criterion> parts) implements Criterion {}

    record Or(List<Criterion> parts) implements Criterion {}

    record Not(Criterion part) implements Criterion {}

    enum Operator {
        EQUAL("="),
        NOT_EQUAL("<>"),
        LESS("<"),
        GREATER(">"),
        AT_MOST("<="),
        AT_LEAST(">="),
        IN("in"),
        WITHIN("within"),
        LIKE("like");

        private final String symbol;

        Operator(String symbol) {
            this.symbol = symbol;
        }

        public String symbol() {
            return symbol;
        }
    }
}
