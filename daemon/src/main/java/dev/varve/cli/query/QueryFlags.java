package dev.varve.cli.query;

import dev.varve.Query;
import dev.varve.fault.Fault;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A flag for each part of the query model. */
public final class QueryFlags {
    public enum Fill {
        ZERO,
        FORWARD
    }

    @Parameters(arity = "0..1", paramLabel = "TABLE", description = "A table of the assembly.")
    @Nullable
    String table;

    @Mixin
    RowFlags rows = new RowFlags();

    @Option(
            names = "--select",
            paramLabel = "LIST",
            description =
                    "The columns of the result: COLUMN or FUNCTION(COLUMN), perhaps after NAME=. The functions are"
                            + " all any avg cor count cov dev distinct first last max min prd scov sdev sum svar var wavg wsum.")
    List<String> selections = new ArrayList<>();

    @Option(
            names = "--group-by",
            paramLabel = "LIST",
            description = "Give a row for each value of these columns: its last row, unless there are functions.")
    List<String> groups = new ArrayList<>();

    @Option(names = "--bucket", paramLabel = "WIDTH", description = "Also group by time, such as 30s, 5m, 1h or 1d.")
    @Nullable
    String bucket;

    @Option(names = "--fill", paramLabel = "HOW", description = "Replace nulls: zero, or forward from the row before.")
    @Nullable
    Fill fill;

    @Option(names = "--sort", paramLabel = "LIST", description = "Sort by these columns; -COLUMN is descending.")
    List<String> sorts = new ArrayList<>();

    @Option(names = "--limit", paramLabel = "N", description = "Keep the first N rows; -N keeps the last.")
    @Nullable
    Long limit;

    @Option(names = "--output-tz", paramLabel = "ZONE", description = "Another zone for the result and its buckets.")
    @Nullable
    ZoneId outputZone;

    public boolean isEmpty() {
        return rows.isEmpty()
                && Stream.of(table, bucket, fill, limit, outputZone).allMatch(Objects::isNull)
                && Stream.of(selections, groups, sorts).allMatch(List::isEmpty);
    }

    public Query query() {
        if (table == null) {
            throw Fault.request("name a table, or give --request");
        }
        Query query = rows.query(table, bucket)
                .groupBy(names("--group-by", groups, phrase -> phrase.word("a column")))
                .sortBy(names("--sort", sorts, phrase -> (phrase.take("-") ? "-" : "") + phrase.word("a column")));
        if (outputZone != null) {
            query = query.outputZone(outputZone);
        }
        for (String list : selections) {
            for (Selection selection : Selection.parse(list)) {
                query = selection.addTo(query);
            }
        }
        if (fill != null) {
            query = fill == Fill.ZERO ? query.fillZero() : query.fillForward();
        }
        return limit == null ? query : query.limit(limit);
    }

    private static String[] names(String flag, List<String> lists, Function<Phrase, String> name) {
        List<String> names = new ArrayList<>();
        for (String list : lists) {
            Phrase phrase = new Phrase(flag, list);
            names.addAll(phrase.list(() -> name.apply(phrase)));
            phrase.expectEnd("a comma");
        }
        return names.toArray(String[]::new);
    }
}
