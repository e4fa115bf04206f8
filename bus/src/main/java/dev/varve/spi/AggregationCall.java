package dev.varve.spi;

import dev.varve.Query;
import dev.varve.RowCursor;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The daemons' results for one request, to be made into one. Varve implements this, and may add methods. */
public interface AggregationCall {
    /** Those of the call that gave the parts, as {@link ApiCall#arguments}. */
    Map<String, Object> arguments();

    /** In the order of the shards' names. A shard may give several, for different dates. They are closed on return. */
    List<RowCursor> parts();

    /** Starts a result that is made row by row. */
    Result.Table table();

    /**
     * A result that needs more data first. The query is run on the request's shards, and {@code resume} gets its whole
     * answer as the only part. Keep any context in that function.
     */
    Result defer(Query query, Function<AggregationCall, Result> resume);

    /**
     * As {@link #defer(Query, Function)}, with each daemon's result of an API. Its arguments may have their own labels
     * or scope.
     */
    Result defer(String api, Map<String, ?> arguments, Function<AggregationCall, Result> resume);
}
