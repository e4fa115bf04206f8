package dev.varve.cli.query;

import dev.varve.Filter;
import dev.varve.request.Criterion;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the value of {@code --filter}. Values stay text, which the engine reads for the type of their column.
 *
 * <pre>
 * any        = all {"or" all}
 * all        = one {"and" one}
 * one        = "not" one | "(" any ")" | column comparison
 * comparison = ("=" | "&lt;&gt;" | "!=") (value | "null") | ("&lt;" | "&gt;" | "&lt;=" | "&gt;=" | "like") value
 *            | "in" values | "within" values
 * values     = value {"," value} | "(" value {"," value} ")"
 * </pre>
 */
final class FilterParser {
    private final Phrase phrase;

    private FilterParser(Phrase phrase) {
        this.phrase = phrase;
    }

    static Filter parse(String text) {
        Phrase phrase = new Phrase("--filter", text);
        Filter filter = new FilterParser(phrase).any(0);
        phrase.expectEnd("'and' or 'or'");
        return filter;
    }

    private Filter any(int depth) {
        Filter filter = all(depth);
        while (phrase.take("or")) {
            filter = filter.or(all(depth));
        }
        return filter;
    }

    private Filter all(int depth) {
        Filter filter = one(depth);
        while (phrase.take("and")) {
            filter = filter.and(one(depth));
        }
        return filter;
    }

    private Filter one(int depth) {
        if (depth > Criterion.DEEPEST) {
            throw phrase.expected("no more than " + Criterion.DEEPEST + " levels of nesting");
        }
        if (phrase.take("not")) {
            return Filter.not(one(depth + 1));
        }
        if (phrase.take("(")) {
            Filter inner = any(depth + 1);
            phrase.expect(")");
            return inner;
        }
        return comparison(phrase.word("a column"));
    }

    /** A sign is tried before those that it starts with. */
    private Filter comparison(String column) {
        if (phrase.take("<>") || phrase.take("!=")) {
            return Filter.notEqual(column, valueOrNull());
        } else if (phrase.take("<=")) {
            return Filter.atMost(column, value());
        } else if (phrase.take(">=")) {
            return Filter.atLeast(column, value());
        } else if (phrase.take("=")) {
            return Filter.equal(column, valueOrNull());
        } else if (phrase.take("<")) {
            return Filter.less(column, value());
        } else if (phrase.take(">")) {
            return Filter.greater(column, value());
        } else if (phrase.take("like")) {
            return Filter.like(column, value());
        } else if (phrase.take("in")) {
            return Filter.in(column, members());
        } else if (phrase.take("within")) {
            return within(column);
        }
        throw phrase.expected("one of = <> < > <= >= in within like");
    }

    private List<@Nullable String> members() {
        boolean enclosed = phrase.take("(");
        List<@Nullable String> members = phrase.list(this::valueOrNull);
        if (enclosed) {
            phrase.expect(")");
        }
        return members;
    }

    private Filter within(String column) {
        boolean enclosed = phrase.take("(");
        String low = value();
        phrase.expect(",");
        String high = value();
        if (enclosed) {
            phrase.expect(")");
        }
        return Filter.within(column, low, high);
    }

    private @Nullable String valueOrNull() {
        return phrase.take("null") ? null : phrase.word("a value");
    }

    private String value() {
        if (phrase.take("null")) {
            throw phrase.expected("a value, since null goes only with =, <> and in,");
        }
        return phrase.word("a value");
    }
}
