package dev.varve.vector;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the order of some rows.
 *
 * @param sortedBy the ids of the columns that they are sorted by, ascending with nulls first
 * @param runs where each value of the first of those starts, if that is recorded
 * @param timeAscends whether the partition column never falls within a run, or at all where there are no runs
 */
public record Arrangement(List<Integer> sortedBy, @Nullable Runs runs, boolean timeAscends) {
    public static final Arrangement ARRIVAL = new Arrangement(List.of(), null, false);

    public boolean leadsWith(Column column) {
        return !sortedBy.isEmpty() && sortedBy.get(0) == column.id();
    }
}
