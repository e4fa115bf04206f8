package dev.varve.formats.parquet.foreign;

import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.text.Notation;
import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;

/**
 * A column of scalars, or of lists of them.
 *
 * @param chunk its place among a row group's chunks
 * @param present the definition level of a value
 * @param emptyList that of an empty list, or -1 for a column of scalars
 */
record FileColumn(SchemaElement leaf, LeafForm form, int chunk, int present, int emptyList) {
    /** The part of a schema under one top-level name, if that is a column that can be read. */
    static Optional<FileColumn> of(List<SchemaElement> tree, int chunk, Optional<ColumnType> declared) {
        SchemaElement top = tree.get(0);
        SchemaElement leaf = tree.get(tree.size() - 1);
        boolean isList = switch (tree.size()) {
            case 1 -> isRepeated(top);
            case 2 -> isListOf(top, leaf);
            // By these two names, old writers marked a list whose elements are structs of one field.
            case 3 ->
                isListOf(top, tree.get(1))
                        && !isRepeated(leaf)
                        && !tree.get(1).getName().equals("array")
                        && !tree.get(1).getName().equals(top.getName() + "_tuple");
            default -> false;
        };
        if (!leaf.isSetType() || (tree.size() > 1 && !isList)) {
            return Optional.empty();
        }
        int present = (int) tree.stream()
                .filter(element -> element.getRepetition_type() != FieldRepetitionType.REQUIRED)
                .count();
        int emptyList = !isList ? -1 : top.getRepetition_type() == FieldRepetitionType.OPTIONAL ? 1 : 0;
        return LeafForm.of(leaf, declared.map(type -> type.layout() == Layout.LIST ? type.element() : type))
                .map(form -> new FileColumn(
                        leaf,
                        isList && form.layout() == ColumnType.BYTE ? LeafForm.word(ColumnType.SHORT) : form,
                        chunk,
                        present,
                        emptyList));
    }

    boolean isList() {
        return emptyList >= 0;
    }

    Field field(String name, Optional<ColumnType> declared) {
        Map<String, String> metadata =
                new HashMap<>(isList() ? Map.of() : form.arrow().getMetadata());
        declared.ifPresent(type -> metadata.put(ArrowTypes.TYPE_KEY, type.qName()));
        return isList()
                ? new Field(
                        name,
                        new FieldType(true, ArrowType.List.INSTANCE, null, metadata),
                        List.of(new Field("item", form.arrow(), List.of())))
                : new Field(name, new FieldType(true, form.arrow().getType(), null, metadata), List.of());
    }

    ColumnBuilder newBuilder() {
        return ColumnBuilder.of(isList() ? form.layout().plural() : form.layout(), Notation.PLAIN);
    }

    private static boolean isListOf(SchemaElement list, SchemaElement child) {
        return Annotations.of(list).isSetLIST()
                && list.getNum_children() == 1
                && !isRepeated(list)
                && isRepeated(child);
    }

    private static boolean isRepeated(SchemaElement element) {
        return element.getRepetition_type() == FieldRepetitionType.REPEATED;
    }
}
