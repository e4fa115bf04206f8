package dev.varve.schema;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.segment.Shape;
import dev.varve.vector.Column;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A table in bytes, for a process that reads or writes its segments and has no catalog. What only the database's writer
 * enforces is left out, and so are foreign keys.
 *
 * <pre>
 * table = id: int32 | name | partitioned: flag | list(id: int32 | name | type)
 *         | a list(column: int32) each for the sort columns, partition column, indexed columns, keys and arrival column
 * </pre>
 */
public final class TableCodec {
    private TableCodec() {}

    public static void encode(Table table, Encoder out) {
        out.int32(table.id()).text(table.name()).flag(table.partitioned());
        out.list(table.columns(), column -> column.encode(out));
        Stream.of(
                        table.shape().sortedBy(),
                        Stream.ofNullable(table.time()).toList(),
                        table.shape().indexed(),
                        table.keys(),
                        Stream.ofNullable(table.arrival()).toList())
                .forEach(some ->
                        out.list(some, column -> out.int32(table.columns().indexOf(column))));
    }

    public static Table decode(Decoder in) {
        int id = in.int32();
        String name = in.text();
        boolean partitioned = in.flag();
        List<Column> columns = in.list(() -> Column.decode(in));
        Supplier<List<Column>> some = () -> in.list(() -> columns.get(in.int32()));
        Shape shape =
                new Shape(columns, some.get(), some.get().stream().findFirst().orElse(null), Set.copyOf(some.get()));
        return new Table(
                id,
                name,
                partitioned,
                shape,
                some.get(),
                some.get().stream().findFirst().orElse(null),
                List.of(),
                Map.of(),
                0,
                Optional.empty());
    }
}
