package dev.varve.formats.csv;

import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;

/**
 * Which field of a file's rows goes to which column of its batches.
 *
 * @param schema the table's columns that the file has, in the table's order
 * @param columnOfField for each field, an index into the schema or {@link #UNNAMED}
 */
record RowLayout(String file, byte delimiter, Schema schema, int[] columnOfField) {
    /** A field with no name, as a delimiter at the end of each line makes. It must stay empty. */
    static final int UNNAMED = -1;

    /** Reads the header and matches it with the table. */
    static RowLayout read(String file, RowSplitter rows, Schema table, Set<String> optional) throws IOException {
        List<String> columns = table.getFields().stream().map(Field::getName).toList();
        ColumnNames known = new ColumnNames(columns);
        Header header = Header.read(file, rows, known::isKnown);
        Map<String, Integer> fieldOfColumn = match(header, known, columns);
        List<String> missing = columns.stream()
                .filter(name -> !fieldOfColumn.containsKey(name) && !optional.contains(name))
                .toList();
        if (!missing.isEmpty()) {
            throw header.fault("the header lacks " + (missing.size() == 1 ? "the column " : "the columns ")
                    + String.join(", ", missing.stream().map(Visible::excerpt).toList()));
        }

        List<Field> present = table.getFields().stream()
                .filter(field -> fieldOfColumn.containsKey(field.getName()))
                .toList();
        List<String> presentNames = present.stream().map(Field::getName).toList();
        int[] columnOfField = new int[header.names().size()];
        Arrays.fill(columnOfField, UNNAMED);
        fieldOfColumn.forEach((name, field) -> columnOfField[field] = presentNames.indexOf(name));
        return new RowLayout(file, header.delimiter(), new Schema(present, table.getCustomMetadata()), columnOfField);
    }

    List<ColumnType> types() {
        return schema.getFields().stream()
                .map(field -> ArrowTypes.typeOf(field).orElseThrow())
                .toList();
    }

    /** How a message names a field, which may lie past the header's last. */
    String describe(int field) {
        return field < columnOfField.length && columnOfField[field] != UNNAMED
                ? "column "
                        + Visible.excerpt(
                                schema.getFields().get(columnOfField[field]).getName())
                : "field " + (field + 1);
    }

    private static Map<String, Integer> match(Header header, ColumnNames known, List<String> columns) {
        if (header.names().stream().noneMatch(known::isKnown)) {
            String first = header.names().get(0);
            throw header.fault("the first row must be a header, with commas, semicolons or tabs between the names of "
                    + "columns, but " + Visible.excerpt(first) + " names none; " + Spelling.hint(first, columns));
        }
        Map<String, Integer> fieldOfColumn = new HashMap<>();
        for (int field = 0; field < header.names().size(); field++) {
            String name = header.names().get(field);
            List<String> matches = known.matching(name);
            if (matches.size() > 1) {
                throw header.fault(Visible.excerpt(name) + " could be any of the columns " + matches);
            }
            if (matches.isEmpty() && !name.isBlank()) {
                throw header.fault(
                        "the table has no column " + Visible.excerpt(name) + "; " + Spelling.hint(name, columns));
            }
            if (!matches.isEmpty() && fieldOfColumn.put(matches.get(0), field) != null) {
                throw header.fault("the header has the column " + Visible.excerpt(matches.get(0)) + " twice");
            }
        }
        return fieldOfColumn;
    }
}
