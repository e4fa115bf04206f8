package dev.varve.sort;

import dev.varve.vector.Column;
import java.util.List;

/** A column to sort by. Nulls are the least values, so they come first when ascending and last when descending. */
public record SortKey(Column column, Direction direction) {
    public enum Direction {
        ASCENDING,
        DESCENDING
    }

    public static List<SortKey> ascending(List<Column> columns) {
        return columns.stream()
                .map(column -> new SortKey(column, Direction.ASCENDING))
                .toList();
    }

    public boolean descends() {
        return direction == Direction.DESCENDING;
    }
}
