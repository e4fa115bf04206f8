package dev.varve.vector;

import dev.varve.type.ColumnType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the order of some rows.
 *
 * @param sortedBy the ids of the columns that they are sorted by, ascending with nulls first
 * @param leadType the type in which the first of those is stored
 * @param runs where each value of the first of those starts, if that is recorded
 * @param timeAscends whether the partition column never falls within a run, or at all where there are no runs
 */
public record Arrangement(
        List<Integer> sortedBy,
        @Nullable ColumnType leadType,
        @Nullable Runs runs,
        boolean timeAscends) {
    public static final Arrangement ARRIVAL = new Arrangement(List.of(), null, null, false);

    /** Whether a column is the first sort column, and has the words that the runs were made of. */
    public boolean leadsWith(Column column) {
        return leadType != null && sortedBy.get(0) == column.id() && Widening.keepsWords(leadType, column.type());
    }
}
