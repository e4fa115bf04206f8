package dev.varve.cli.query;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.varve.Query;
import dev.varve.fault.Fault;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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

    @Option(names = "--start", paramLabel = "TIME", description = "From this time: 2026-01-05 or 2026-01-05T10:00.")
    @Nullable
    String start;

    @Option(names = "--end", paramLabel = "TIME", description = "Up to this time, but not including it.")
    @Nullable
    String end;

    @Option(names = "--slice", description = "Apply the times of day of --start and --end to each date between them.")
    boolean slice;

    @Option(
            names = "--filter",
            paramLabel = "TEST",
            description = "Keep the rows that pass: COLUMN, one of = <> < > <= >= in within like, and VALUE. Join tests"
                    + " with and, or, not and parentheses.")
    List<String> filters = new ArrayList<>();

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

    @Option(
            names = "--tz",
            paramLabel = "ZONE",
            description = "The zone of the times in these flags, and of the result. By default UTC.")
    @Nullable
    ZoneId zone;

    @Option(names = "--output-tz", paramLabel = "ZONE", description = "Another zone for the result and its buckets.")
    @Nullable
    ZoneId outputZone;

    public boolean isEmpty() {
        return !slice
                && Stream.of(table, start, end, bucket, fill, limit, zone, outputZone)
                        .allMatch(Objects::isNull)
                && Stream.of(filters, selections, groups, sorts).allMatch(List::isEmpty);
    }

    public Query query() {
        if (table == null) {
            throw Fault.request("name a table, or give --request");
        }
        Query query = period().groupBy(names("--group-by", groups, phrase -> phrase.word("a column")))
                .sortBy(names("--sort", sorts, phrase -> (phrase.take("-") ? "-" : "") + phrase.word("a column")));
        for (String filter : filters) {
            query = query.where(FilterParser.parse(filter));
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

    /** Times and widths as text enter by way of JSON, so that they mean just what they do in a request. */
    private Query period() {
        Query query = Query.fromJson(Stream.of(
                        member("table", "TABLE", table),
                        member("startTS", "--start", start),
                        member("endTS", "--end", end),
                        member("bucket", "--bucket", bucket))
                .collect(joining(",", "{", "}")));
        if (zone != null) {
            query = query.inputZone(zone).outputZone(zone);
        }
        if (outputZone != null) {
            query = query.outputZone(outputZone);
        }
        return slice ? query.slice() : query;
    }

    /** JSON takes an empty text for none, but here it is more likely a shell variable that was never set. */
    private static String member(String key, String flag, @Nullable String value) {
        if (value == null) {
            return '"' + key + "\":null";
        }
        if (value.isEmpty()) {
            throw Fault.request(flag + " is empty");
        }
        return '"' + key + "\":\"" + new String(JsonStringEncoder.getInstance().quoteAsString(value)) + '"';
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
