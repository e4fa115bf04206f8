package dev.varve.assembly;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A table as the assembly declares it. Every column that it names is one of its {@code columns}.
 *
 * @param partitionColumn a timestamp or date; never null when the table is partitioned
 * @param sortColumns the order of every segment on disk; empty for the order of arrival
 * @param arrivalColumn a timestamp that is filled in when a batch leaves it out
 * @param blockSize rows in memory before a flush, or 0 for no limit
 * @param sharded whether other shards hold other rows of this table, as they do of any that is partitioned
 */
public record TableSpec(
        String name,
        String description,
        boolean partitioned,
        @Nullable String partitionColumn,
        List<String> primaryKeys,
        List<String> sortColumns,
        @Nullable String arrivalColumn,
        long blockSize,
        boolean sharded,
        @Nullable String oldName,
        List<ColumnSpec> columns) {

    public Optional<ColumnSpec> column(String name) {
        return columns.stream().filter(column -> column.name().equals(name)).findFirst();
    }
}
