package dev.varve.cli.query;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.varve.Query;
import dev.varve.fault.Fault;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose rows. */
public final class RowFlags {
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
            description = "Only the rows that pass: COLUMN, one of = <> < > <= >= in within like, and VALUE. Join tests"
                    + " with and, or, not and parentheses.")
    List<String> filters = new ArrayList<>();

    @Option(
            names = "--tz",
            paramLabel = "ZONE",
            description = "The zone of the times in these flags, and of any result. By default UTC.")
    @Nullable
    ZoneId zone;

    public boolean restricts() {
        return slice || start != null || end != null || !filters.isEmpty();
    }

    boolean isEmpty() {
        return !restricts() && zone == null;
    }

    /** Times and widths as text enter by way of JSON, so that they mean just what they do in a request. */
    public Query query(String table, @Nullable String bucket) {
        Query query = Query.fromJson(Stream.of(
                        member("table", "TABLE", table),
                        member("startTS", "--start", start),
                        member("endTS", "--end", end),
                        member("bucket", "--bucket", bucket))
                .collect(joining(",", "{", "}")));
        if (zone != null) {
            query = query.inputZone(zone).outputZone(zone);
        }
        for (String filter : filters) {
            query = query.where(FilterParser.parse(filter));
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
}
