package dev.varve.vector;

import static java.util.stream.Collectors.joining;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.type.ColumnType;
import java.util.List;

/** A column of a table. Stored data knows it by its id, which never changes and is never used again. */
public record Column(int id, String name, ColumnType type) {
    /** Names and types, for a message. */
    public static String describe(List<Column> columns) {
        return columns.stream()
                .map(column -> column.type.qName() + " " + column.name)
                .collect(joining(", ", "[", "]"));
    }

    public void encode(Encoder out) {
        out.int32(id).text(name).text(type.qName());
    }

    public static Column decode(Decoder in) {
        return new Column(in.int32(), in.text(), in.type());
    }
}
