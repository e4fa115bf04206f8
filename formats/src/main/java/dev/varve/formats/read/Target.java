package dev.varve.formats.read;

import dev.varve.arrow.Conversions;
import dev.varve.type.ArrowTypes;
import dev.varve.vector.Column;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The table that files are read for.
 *
 * @param optional the columns that a file may lack
 * @param partitionColumn null unless the table is partitioned
 */
public record Target(
        List<Column> columns,
        Set<String> optional,
        @Nullable Column partitionColumn,
        Conversions conversions) {
    public List<String> names() {
        return columns.stream().map(Column::name).toList();
    }

    public Schema schema() {
        return new Schema(columns.stream().map(Target::field).toList());
    }

    public Target withOptional(Collection<String> more) {
        Set<String> all = new HashSet<>(optional);
        all.addAll(more);
        return new Target(columns, all, partitionColumn, conversions);
    }

    public static Field field(Column column) {
        return ArrowTypes.field(column.name(), column.type());
    }
}
