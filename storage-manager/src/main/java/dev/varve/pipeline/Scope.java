package dev.varve.pipeline;

import dev.varve.scan.Ranges;
import dev.varve.schema.Table;
import dev.varve.store.Source;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * What one query may see and do.
 *
 * @param serves which sources of a partitioned table are read. Primary keys are still resolved over all.
 * @param times the values that are read of a table's partition column, if it has one
 * @param watch is run often, on any of the query's threads, and ends the query by throwing
 */
public record Scope(Predicate<Source> serves, Function<Table, Ranges> times, Runnable watch, long mostGroups) {
    public static final Scope WHOLE = new Scope(source -> true, table -> Ranges.ALL, () -> {}, Long.MAX_VALUE);

    /** The same limits, on all rows. */
    public Scope seeingAll() {
        return new Scope(WHOLE.serves, WHOLE.times, watch, mostGroups);
    }
}
