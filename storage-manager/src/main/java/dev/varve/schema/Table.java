package dev.varve.schema;

import static dev.varve.type.ColumnType.NANOS_PER_DAY;
import static java.util.Objects.requireNonNull;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.segment.Shape;
import dev.varve.spec.ForeignKey;
import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import dev.varve.vector.Rows;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A table.
 *
 * @param keys the primary key; empty if there is none
 * @param arrival the column that is filled with the time of arrival
 * @param unique the columns whose values must be checked for repeats; a sole primary key needs no check
 * @param flushRows the rows in memory that start an early end of interval, or 0 for no limit
 * @param symbol the column that subscriptions go by
 */
public record Table(
        int id,
        String name,
        boolean partitioned,
        Shape shape,
        List<Column> keys,
        @Nullable Column arrival,
        List<Column> unique,
        Map<Column, ForeignKey> foreignKeys,
        long flushRows,
        Optional<Column> symbol) {

    /** Whether a processor keeps it in memory. */
    public boolean isDerived() {
        return id < Tables.PARAMETERS.id();
    }

    /** For rows that are to be read as they are, whether or not they replace each other. */
    public Table withoutKeys() {
        return new Table(id, name, partitioned, shape, List.of(), arrival, unique, foreignKeys, flushRows, symbol);
    }

    public List<Column> columns() {
        return shape.columns();
    }

    /** The partition column. A table that is not partitioned may have one too, for queries by time. */
    public @Nullable Column time() {
        return shape.time();
    }

    public List<String> columnNames() {
        return columns().stream().map(Column::name).toList();
    }

    public Optional<Column> column(String name) {
        return columns().stream().filter(column -> column.name().equals(name)).findFirst();
    }

    public Column requireColumn(String columnName) {
        return column(columnName)
                .orElseThrow(() -> Fault.request("table '" + name + "' has no column '" + columnName + "'; "
                        + Spelling.hint(columnName, columnNames())));
    }

    /** The UTC date, in days since 1970, of a word of the partition column. */
    public long dateOf(long time) {
        return requireNonNull(time()).type() == ColumnType.DATE ? time : Math.floorDiv(time, NANOS_PER_DAY);
    }

    /** The order that {@code first}, {@code last}, {@code limit} and {@code fill} go by, before that of arrival. */
    public List<Column> canonicalOrder() {
        return Stream.concat(Stream.ofNullable(time()), shape.sortedBy().stream())
                .distinct()
                .toList();
    }

    /** Whether some rows are sorted as the table now asks. Older segments may be sorted otherwise. */
    public boolean isSorted(Rows rows) {
        return rows.arrangement()
                .sortedBy()
                .equals(shape.sortedBy().stream().map(Column::id).toList());
    }

    public Schema arrowSchema() {
        return new Schema(columns().stream()
                .map(column -> ArrowTypes.field(column.name(), column.type()))
                .toList());
    }
}
