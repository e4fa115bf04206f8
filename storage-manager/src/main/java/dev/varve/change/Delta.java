package dev.varve.change;

import dev.varve.schema.Table;
import dev.varve.vector.MemoryRows;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one change did to one table.
 *
 * @param table without its keys, unless the rows may hold some that it has replaced
 * @param rows of an append, an upsert or a delete; otherwise none
 * @param date of the day that has ended
 */
public record Delta(
        Table table, Kind kind, MemoryRows rows, @Nullable LocalDate date) {
    /** As the API's {@code Update.Kind}, which says what each means. */
    public enum Kind {
        APPEND,
        UPSERT,
        DELETE,
        RESET,
        END_OF_DAY,
        DROPPED
    }

    public Delta(Table table, Kind kind, MemoryRows rows) {
        this(table, kind, rows, null);
    }

    public static Delta endOfDay(Table table, LocalDate date) {
        return new Delta(table, Kind.END_OF_DAY, MemoryRows.of(table.columns(), List.of()), date);
    }

    public static Delta arrived(Table table, MemoryRows rows) {
        return new Delta(table.withoutKeys(), table.keys().isEmpty() ? Kind.APPEND : Kind.UPSERT, rows);
    }

    public static Delta bare(Table table, Kind kind) {
        return new Delta(table, kind, MemoryRows.of(table.columns(), List.of()));
    }
}
