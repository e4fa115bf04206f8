package dev.varve.change;

import dev.varve.schema.Table;
import dev.varve.vector.MemoryRows;
import java.util.List;

/**
 * What one change did to one table.
 *
 * @param table without its keys, unless the rows may hold some that it has replaced
 * @param rows of an append, an upsert or a delete; otherwise none
 */
public record Delta(Table table, Kind kind, MemoryRows rows) {
    /** As the API's {@code Update.Kind}, which says what each means. */
    public enum Kind {
        APPEND,
        UPSERT,
        DELETE,
        RESET,
        END_OF_DAY,
        DROPPED
    }

    public static Delta arrived(Table table, MemoryRows rows) {
        return new Delta(table.withoutKeys(), table.keys().isEmpty() ? Kind.APPEND : Kind.UPSERT, rows);
    }

    public static Delta bare(Table table, Kind kind) {
        return new Delta(table, kind, MemoryRows.of(table.columns(), List.of()));
    }
}
