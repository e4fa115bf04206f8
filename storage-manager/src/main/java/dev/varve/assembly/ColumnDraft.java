package dev.varve.assembly;

import dev.varve.fault.Spelling;
import dev.varve.spec.Attribute;
import dev.varve.type.ColumnType;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * What a column says about itself, before the rest of the schema is known.
 *
 * @param type empty if it was wrong, so that no rule about types reports it again
 */
record ColumnDraft(String name, Optional<ColumnType> type, Map<String, Attribute> attributes, Section section) {
    /** In the order in which they get to choose the sort column. */
    static final List<String> ATTRIBUTE_KEYS = List.of("attrDisk", "attrOrd", "attrObj", "attrMem");

    /** Other systems' names, for which the nearest spelling would be a wrong guess. */
    private static final Map<String, String> OTHER_NAMES = Map.of(
            "double", "float",
            "float64", "float",
            "float32", "real",
            "integer", "int",
            "bigint", "long",
            "int64", "long",
            "bool", "boolean",
            "uuid", "guid",
            "text", "string",
            "varchar", "string");

    static ColumnDraft read(String name, Section section) {
        Map<String, Attribute> attributes = new LinkedHashMap<>();
        ColumnDraft column = new ColumnDraft(name, type(section), Collections.unmodifiableMap(attributes), section);
        for (String key : ATTRIBUTE_KEYS) {
            Value value = section.at(key);
            if (!value.is("none")) {
                value.choice(Attribute.class, "an attribute").ifPresent(attribute -> {
                    attributes.put(key, attribute);
                    column.requireOrdered(value, Value.word(attribute));
                });
            }
        }
        return column;
    }

    /** Reports, at {@code where}, a type that cannot play {@code role} because its values have no order. */
    void requireOrdered(Value where, String role) {
        type.filter(known -> !known.isOrdered())
                .ifPresent(known -> where.error("a column of type " + known.qName() + " cannot be " + role
                        + ", since its values have no order; use a scalar or string column"));
    }

    private static Optional<ColumnType> type(Section section) {
        Value type = section.at("type");
        if (section.value().has("type") && !type.present()) {
            return Optional.of(ColumnType.MIXED);
        }
        return type.required("give a q type such as float or symbol, or \"\" for mixed values")
                .as(ColumnDraft::typeNamed);
    }

    private static ColumnType typeNamed(String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        return ColumnType.named(name).orElseThrow(() -> {
            List<String> known =
                    Arrays.stream(ColumnType.values()).map(ColumnType::qName).toList();
            return new Refusal("is not a q type; " + Spelling.hint(OTHER_NAMES.getOrDefault(name, name), known));
        });
    }
}
