package dev.varve.catalog;

import dev.varve.vector.Column;
import java.util.List;

/**
 * What must stay true of a table for its stored rows to keep their meaning.
 *
 * @param timeColumn the partition column's id, or {@link #NO_COLUMN}
 * @param keys the ids of the primary key's columns
 */
public record StoredTable(
        int id,
        String name,
        List<Column> columns,
        int nextColumnId,
        boolean partitioned,
        int timeColumn,
        List<Integer> keys) {
    public static final int NO_COLUMN = -1;
}
