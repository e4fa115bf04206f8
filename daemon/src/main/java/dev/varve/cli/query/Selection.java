package dev.varve.cli.query;

import dev.varve.Query;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One column of the result, as {@code --select} gives it.
 *
 * <pre>
 * selection = [name "="] (column | function "(" [column {"," column}] ")")
 * </pre>
 */
record Selection(String name, @Nullable String function, List<String> columns) {

    static List<Selection> parse(String text) {
        Phrase phrase = new Phrase("--select", text);
        List<Selection> all = phrase.list(() -> next(phrase));
        phrase.expectEnd("a comma");
        return all;
    }

    Query addTo(Query query) {
        return function == null
                ? query.selectAs(name, columns.get(0))
                : query.aggregate(name, function, columns.toArray(String[]::new));
    }

    private static Selection next(Phrase phrase) {
        String first = phrase.word("a column or a function");
        if (!phrase.take("=")) {
            return unnamed(first, phrase);
        }
        Selection source = unnamed(phrase.word("a column or a function"), phrase);
        return new Selection(first, source.function(), source.columns());
    }

    /** {@code sum(size)} is called {@code sum_size}. */
    private static Selection unnamed(String word, Phrase phrase) {
        if (!phrase.take("(")) {
            return new Selection(word, null, List.of(word));
        }
        String function = word.toLowerCase(Locale.ROOT);
        if (phrase.take(")")) {
            return new Selection(function, function, List.of());
        }
        List<String> columns = phrase.list(() -> phrase.word("a column"));
        phrase.expect(")");
        if (function.equals("count") && columns.equals(List.of("*"))) {
            return new Selection(function, function, List.of());
        }
        return new Selection(function + "_" + String.join("_", columns), function, columns);
    }
}
