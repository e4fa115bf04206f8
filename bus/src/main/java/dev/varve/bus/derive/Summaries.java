package dev.varve.bus.derive;

import dev.varve.Query;
import dev.varve.RowCursor;
import dev.varve.value.JavaValues;
import dev.varve.vector.Column;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the built-in processors do alike. Each has the engine summarise a batch, and merges that with what it has. */
final class Summaries {
    private Summaries() {}

    /** Adds a function of each of some columns. The outputs are read by position, and get names that no key has. */
    static Query with(Query query, String function, List<Column> columns) {
        Query more = query;
        for (Column column : columns) {
            more = more.aggregate("\0" + function + " " + column.name(), function, column.name());
        }
        return more;
    }

    static void forEach(RowCursor rows, Consumer<List<@Nullable Object>> action) {
        while (rows.next()) {
            action.accept(IntStream.range(0, rows.columnNames().size())
                    .<@Nullable Object>mapToObj(rows::value)
                    .toList());
        }
    }

    /** Compares the values of some columns in turn. */
    static int compare(List<@Nullable Object> a, List<@Nullable Object> b) {
        return IntStream.range(0, a.size())
                .map(i -> JavaValues.compare(a.get(i), b.get(i)))
                .filter(sign -> sign != 0)
                .findFirst()
                .orElse(0);
    }
}
