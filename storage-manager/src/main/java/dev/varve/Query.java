package dev.varve;

import dev.varve.engine.Internals;
import dev.varve.request.GetData;
import dev.varve.request.Request;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;

/**
 * What to read from a table. Immutable: each method gives a new query. Names and values are checked when it is run.
 *
 * <pre>{@code
 * Query.from("trade").between(open, close).where(Filter.greater("size", 100))
 *         .groupBy("sym").aggregate("vwap", "wavg", "size", "price").sortBy("-vwap").limit(10)
 * }</pre>
 */
public final class Query {
    static {
        Internals.register(Query.class, query -> query.request);
    }

    private final Request request;

    private Query(Request request) {
        this.request = request;
    }

    /** Every row and column of a table. */
    public static Query from(String table) {
        return of(new Request.Draft(table));
    }

    /** A query in the form of KX's {@code getData}, such as <code>{"table": "trade", "limit": 10}</code>. */
    public static Query fromJson(String json) {
        return new Query(Failures.call(() -> GetData.parse(json)));
    }

    /** Rows whose partition column is from {@code start} up to, but not including, {@code end}. */
    public Query between(Instant start, Instant end) {
        return since(start).before(end);
    }

    public Query since(Instant start) {
        return of(request.draft().start(start));
    }

    public Query before(Instant end) {
        return of(request.draft().end(end));
    }

    /** Applies the times of day of the start and the end, in the input zone, to each date between them. */
    public Query slice() {
        return of(request.draft().slice());
    }

    /** Rows that also pass this filter. */
    public Query where(Filter filter) {
        return of(request.draft().filter(filter.criterion()));
    }

    /** Adds columns to the result. {@code table.column} reads through a foreign key. */
    public Query select(String... columns) {
        Query query = this;
        for (String column : columns) {
            query = query.selectAs(column, column);
        }
        return query;
    }

    /** Adds a column to the result under another name. */
    public Query selectAs(String name, String column) {
        return of(request.draft().output(new Request.Output(name, null, List.of(column))));
    }

    /**
     * Adds an aggregate to the result.
     *
     * @param function one of all any avg cor count cov dev distinct first last max min prd scov sdev sum svar var wavg
     *     wsum
     * @param columns two for cor, cov, scov, wavg and wsum, with weights first; one for the rest; count needs none
     */
    public Query aggregate(String name, String function, String... columns) {
        return of(request.draft().output(new Request.Output(name, function, List.of(columns))));
    }

    /** With no aggregate, gives the last row of each group. */
    public Query groupBy(String... columns) {
        return of(request.draft().groupBy(List.of(columns)));
    }

    /** Also groups by the partition column, in buckets of this width on the clocks of the output zone. */
    public Query bucket(Duration width) {
        return of(request.draft().bucket(width));
    }

    /** A name with a minus before it sorts descending. */
    public Query sortBy(String... columns) {
        return of(request.draft().sortBy(List.of(columns)));
    }

    /** Keeps the first rows, or with a negative number the last. */
    public Query limit(long rows) {
        return of(request.draft().limit(rows));
    }

    /** Replaces null numbers and durations in the result with zero. */
    public Query fillZero() {
        return of(request.draft().fill(Request.Fill.ZERO));
    }

    /** Replaces each null in the result with the last value before it, within its group if there are groups. */
    public Query fillForward() {
        return of(request.draft().fill(Request.Fill.FORWARD));
    }

    /** The zone of a slice, and of times given as text that name none. UTC by default. */
    public Query inputZone(ZoneId zone) {
        return of(request.draft().inputZone(zone));
    }

    /** The zone of buckets, and the one that the result's Arrow timestamps name. UTC by default. */
    public Query outputZone(ZoneId zone) {
        return of(request.draft().outputZone(zone));
    }

    @Override
    public String toString() {
        return request.toString();
    }

    Request request() {
        return request;
    }

    private static Query of(Request.Draft draft) {
        return new Query(draft.build());
    }
}
