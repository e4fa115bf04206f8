package dev.varve.pipeline;

import dev.varve.store.Source;
import java.util.function.Predicate;

/**
 * What one query may see and do.
 *
 * @param serves which sources of a partitioned table are read. Primary keys are still resolved over all.
 * @param watch is run often, on any of the query's threads, and ends the query by throwing
 */
public record Scope(Predicate<Source> serves, Runnable watch, long mostGroups) {
    public static final Scope WHOLE = new Scope(source -> true, () -> {}, Long.MAX_VALUE);
}
