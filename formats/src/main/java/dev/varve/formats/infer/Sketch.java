package dev.varve.formats.infer;

import dev.varve.type.ColumnType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a table had best be stored.
 *
 * @param partitionColumn null for a table that should not be partitioned
 */
public record Sketch(
        String name,
        List<Field> columns,
        @Nullable String partitionColumn,
        List<String> sortColumns,
        List<String> keys) {
    /** {@code attribute} is as an assembly writes it, or empty. */
    public record Field(String name, ColumnType type, String attribute) {}
}
