package dev.varve.formats.ipc;

import dev.varve.formats.read.Limits;
import java.util.Objects;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Union;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;

/** Reads a schema, after making sure that its fields are a tree of modest size: offsets could make them a cycle. */
final class Schemas {
    private static final int DEEPEST_NESTING = 64;
    private static final int MOST_UNION_TYPES = 128;

    private int fieldsLeft = 2 * Limits.MOST_COLUMNS;

    private Schemas() {}

    static Schema read(org.apache.arrow.flatbuf.Schema stored) {
        Frame.require(stored.endianness() == Endianness.Little, "it is big-endian");
        Schemas check = new Schemas();
        for (int index = 0; index < stored.fieldsLength(); index++) {
            check.visit(stored.fields(index), 1);
        }
        Schema schema = Schema.convertSchema(stored);
        return new Schema(schema.getFields().stream()
                .map(field -> new Field(
                        Objects.requireNonNullElse(field.getName(), ""), field.getFieldType(), field.getChildren()))
                .toList());
    }

    private void visit(org.apache.arrow.flatbuf.Field field, int depth) {
        Frame.require(depth <= DEEPEST_NESTING && --fieldsLeft >= 0, "its schema is too large or too deeply nested");
        if (field.typeType() == org.apache.arrow.flatbuf.Type.Union) {
            Frame.require(
                    ((Union) field.type(new Union())).typeIdsLength() <= MOST_UNION_TYPES,
                    "a union has too many types");
        }
        if (field.typeType() == org.apache.arrow.flatbuf.Type.Decimal) {
            Frame.require(
                    Math.abs((long) ((Decimal) field.type(new Decimal())).scale()) <= 100,
                    "a decimal's scale is out of range");
        }
        for (int index = 0; index < field.childrenLength(); index++) {
            visit(field.children(index), depth + 1);
        }
    }
}
