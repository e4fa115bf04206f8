package dev.varve.segment;

import dev.varve.vector.Column;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a table's segments are laid out.
 *
 * @param time the partition column, if there is one
 * @param indexed the columns that get a Bloom filter for each block
 */
public record Shape(
        List<Column> columns,
        List<Column> sortedBy,
        @Nullable Column time,
        Set<Column> indexed) {}
