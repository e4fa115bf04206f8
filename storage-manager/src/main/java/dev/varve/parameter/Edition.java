package dev.varve.parameter;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.request.GetData;
import dev.varve.type.ColumnType;
import dev.varve.value.JavaValues;
import dev.varve.value.LooseValues;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One override of a parameter, as one change left it.
 *
 * @param version counts the changes to all of the parameter's overrides, from 1
 * @param rows none if the change deleted it
 */
public record Edition(
        String name,
        String override,
        long version,
        Instant time,
        boolean deleted,
        Map<String, ColumnType> columns,
        List<Map<String, @Nullable Object>> rows) {
    public static final String DEFAULT = "DEFAULT";

    private static final ObjectMapper JSON = new ObjectMapper();

    /** With its rows held to its columns. Those that a row leaves out are null. */
    static Edition checked(
            String name, String override, long version, Instant time, Map<String, ColumnType> columns, List<?> rows) {
        List<Map<String, @Nullable Object>> typed = new ArrayList<>();
        for (Object given : rows) {
            String place = "row " + (typed.size() + 1);
            if (!(given instanceof Map<?, ?> values)) {
                throw Fault.request(
                        place + " must have columns' names and their values, and is " + JavaValues.describe(given));
            }
            values.keySet().stream()
                    .map(String::valueOf)
                    .filter(key -> !columns.containsKey(key))
                    .forEach(key -> {
                        throw Fault.request(place + ": parameter '" + name + "' has no column " + Visible.excerpt(key)
                                + "; " + Spelling.hint(key, columns.keySet()));
                    });
            Map<String, @Nullable Object> row = new LinkedHashMap<>();
            columns.forEach((column, type) -> row.put(
                    column,
                    LooseValues.read(values.get(column), type, ZoneOffset.UTC, place + ", column '" + column + "'")));
            typed.add(Collections.unmodifiableMap(row));
        }
        return new Edition(
                name,
                override,
                version,
                time,
                false,
                Collections.unmodifiableMap(new LinkedHashMap<>(columns)),
                List.copyOf(typed));
    }

    /** Fails if one of its values would not be read back from {@link #content} as it is. */
    void requireStorable() {
        for (int row = 0; row < rows.size(); row++) {
            for (Map.Entry<String, ColumnType> column : columns.entrySet()) {
                Object value = rows.get(row).get(column.getKey());
                if (!LooseValues.survives(value, column.getValue())) {
                    throw Fault.request("row " + (row + 1) + ", column '" + column.getKey() + "': "
                            + JavaValues.describe(value) + " is out of the range that a parameter can hold");
                }
            }
        }
    }

    /** Reads what {@link #content} gave. */
    static Edition stored(String name, String override, long version, Instant time, boolean deleted, String content) {
        Map<?, ?> json = GetData.members(content);
        Edition edition = checked(
                name, override, version, time, typesOf((Map<?, ?>) requireNonNull(json.get("columns"))), (List<?>)
                        requireNonNull(json.get("rows")));
        return deleted ? edition.deletedAt(version, time) : edition;
    }

    /** From the names of columns and of their types. */
    public static Map<String, ColumnType> typesOf(Map<?, ?> columns) {
        Map<String, ColumnType> types = new LinkedHashMap<>();
        columns.forEach((column, type) -> types.put(
                String.valueOf(column),
                ColumnType.named(String.valueOf(type))
                        .orElseThrow(() -> Fault.request(
                                "column " + Visible.excerpt(String.valueOf(column)) + ": there is no type "
                                        + JavaValues.describe(type) + "; " + ColumnType.hint(String.valueOf(type))))));
        return types;
    }

    public Map<String, String> typeNames() {
        Map<String, String> names = new LinkedHashMap<>();
        columns.forEach((column, type) -> names.put(column, type.qName()));
        return Collections.unmodifiableMap(names);
    }

    /** As JSON has them. */
    public List<Map<String, @Nullable Object>> looseRows() {
        return rows.stream()
                .map(row -> {
                    Map<String, @Nullable Object> loose = new LinkedHashMap<>(row);
                    loose.replaceAll((column, value) -> LooseValues.write(value));
                    return loose;
                })
                .toList();
    }

    Edition deletedAt(long later, Instant when) {
        return new Edition(name, override, later, when, true, columns, List.of());
    }

    /** Its columns and rows, as JSON. */
    String content() {
        return JSON.valueToTree(new TreeMap<>(Map.of("columns", typeNames(), "rows", looseRows())))
                .toString();
    }
}
