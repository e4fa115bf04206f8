package dev.varve.spec;

import dev.varve.type.ColumnType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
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

    /** Each change to a parameter is a row. {@code content} has its columns and rows as JSON. */
    public static final TableSpec PARAMETERS = new TableSpec(
            "_varve_parameters",
            "",
            false,
            null,
            List.of(),
            List.of("parameter", "version"),
            null,
            0,
            false,
            null,
            List.of(
                    plain("parameter", ColumnType.SYMBOL),
                    plain("override", ColumnType.SYMBOL),
                    plain("version", ColumnType.LONG),
                    plain("time", ColumnType.TIMESTAMP),
                    plain("deleted", ColumnType.BOOLEAN),
                    plain("content", ColumnType.STRING)));

    /** A derived table, which is in the order of its keys where their times do not decide. */
    public static TableSpec inMemory(
            String name,
            String description,
            Map<String, ColumnType> columns,
            List<String> keys,
            @Nullable String time,
            boolean sharded) {
        return new TableSpec(
                name,
                description,
                false,
                time,
                keys,
                keys,
                null,
                0,
                sharded,
                null,
                columns.entrySet().stream()
                        .map(column -> plain(column.getKey(), column.getValue()))
                        .toList());
    }

    /**
     * The column that subscriptions go by: {@code sym}, else the first sort column of symbols, else the first of any.
     */
    public Optional<String> symbol() {
        return Stream.of(
                        Stream.of("sym"), sortColumns.stream(), columns.stream().map(ColumnSpec::name))
                .flatMap(names -> names)
                .filter(candidate -> column(candidate)
                        .filter(column -> column.type() == ColumnType.SYMBOL)
                        .isPresent())
                .findFirst();
    }

    private static ColumnSpec plain(String name, ColumnType type) {
        return new ColumnSpec(name, "", type, Map.of(), false, null, null);
    }

    public Optional<ColumnSpec> column(String name) {
        return columns.stream().filter(column -> column.name().equals(name)).findFirst();
    }
}
