package dev.varve.assembly;

import dev.varve.spec.Attribute;
import dev.varve.spec.ColumnSpec;
import dev.varve.spec.ForeignKey;
import dev.varve.spec.TableSpec;
import dev.varve.type.ColumnType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads one table: its columns at once, and the rest when every table's columns are known. */
final class TableReader {
    private enum Type {
        PARTITIONED,
        SPLAYED,
        SPLAYED_MEM,
        BASIC
    }

    private final String name;
    private final Section table;
    private final Names names = new Names("column");
    private final Map<String, ColumnDraft> columns = new LinkedHashMap<>();

    TableReader(String name, Value value) {
        this.name = name;
        this.table = value.section(Keys.TABLE);
        if (table.at("name").text().filter(inner -> !inner.equals(name)).isPresent()) {
            table.at("name").error("differs from the table's key or file name; make them the same, or remove it");
        }
        for (Value item : table.at("columns")
                .required("list the columns, each with a name and a type")
                .items()) {
            Section column = item.section(Keys.COLUMN);
            Optional<String> columnName =
                    column.at("name").required("name the column").text();
            ColumnDraft draft = ColumnDraft.read(columnName.orElse(""), column);
            if (columnName.isPresent() && names.claim(draft.name(), column.at("name"))) {
                columns.put(draft.name(), draft);
            }
        }
    }

    Set<String> columnNames() {
        return columns.keySet();
    }

    Optional<ColumnDraft> column(String name) {
        return Optional.ofNullable(columns.get(name));
    }

    TableSpec finish(Names tableNames, Function<ColumnDraft, Optional<ForeignKey>> foreignKeys) {
        Value partitionColumn = table.either("prtnCol", "partCol");
        boolean partitioned = partitioned(partitionColumn);
        List<String> sortColumns = sortColumns();
        checkIdleKeys();
        return new TableSpec(
                name,
                table.at("description").verbatim(),
                partitioned,
                typedColumn(partitionColumn, List.of(ColumnType.TIMESTAMP, ColumnType.DATE))
                        .orElse(null),
                orderedColumns("primaryKeys", "a primary key"),
                sortColumns,
                typedColumn(table.at("updTsCol"), List.of(ColumnType.TIMESTAMP)).orElse(null),
                table.at("blockSize")
                        .as(text -> Quantities.whole(text, 0, Long.MAX_VALUE))
                        .orElse(0L),
                table.at("isSharded").flag().orElse(false) || partitioned,
                tableNames.oldName(name, table.at("oldName")).orElse(null),
                columns.values().stream()
                        .map(column -> finish(column, sortColumns, foreignKeys.apply(column)))
                        .toList());
    }

    private ColumnSpec finish(ColumnDraft column, List<String> sortColumns, Optional<ForeignKey> foreign) {
        Map<String, Attribute> attributes = column.attributes();
        boolean indexed = attributes.containsValue(Attribute.GROUPED) || attributes.containsValue(Attribute.UNIQUE);
        if (sortColumns.indexOf(column.name()) != 0) {
            String remedy = "; put it first in sortColsDisk, or ";
            Optional<String> partedBy = ColumnDraft.ATTRIBUTE_KEYS.stream()
                    .filter(key -> attributes.get(key) == Attribute.PARTED)
                    .findFirst();
            indexed |= partedBy.isPresent();
            partedBy.ifPresent(key -> column.section()
                    .at(key)
                    .warn("parted acts as grouped, since this is not the first sort column" + remedy
                            + "write grouped"));
            if (attributes.get("attrDisk") == Attribute.SORTED) {
                column.section()
                        .at("attrDisk")
                        .warn("sorted has no effect, since this is not the first sort column" + remedy + "remove it");
            }
        }
        return new ColumnSpec(
                column.name(),
                column.section().at("description").verbatim(),
                column.type().orElse(ColumnType.MIXED),
                attributes,
                indexed,
                foreign.orElse(null),
                names.oldName(column.name(), column.section().at("oldName")).orElse(null));
    }

    private boolean partitioned(Value partitionColumn) {
        Value type = table.at("type");
        if (!type.present() && partitionColumn.present()) {
            return true;
        }
        boolean partitioned = type.required("write partitioned for a time series, or splayed for reference data")
                .choice(Type.class, "a type of table")
                .equals(Optional.of(Type.PARTITIONED));
        if (partitioned) {
            partitionColumn.required("name the timestamp or date column that gives each row its date");
        }
        return partitioned;
    }

    private List<String> sortColumns() {
        if (table.at("sortColsDisk").present()) {
            return orderedColumns("sortColsDisk", "a sort column");
        }
        for (String key : ColumnDraft.ATTRIBUTE_KEYS) {
            for (Attribute attribute : List.of(Attribute.PARTED, Attribute.SORTED)) {
                for (ColumnDraft column : columns.values()) {
                    if (column.attributes().get(key) == attribute) {
                        return List.of(column.name());
                    }
                }
            }
        }
        return List.of();
    }

    /** These change nothing here, but a mistake in them would stop the same file at KX. */
    private void checkIdleKeys() {
        orderedColumns("sortColsMem", "a sort column");
        orderedColumns("sortColsOrd", "a sort column");
        table.at("shards").integer(0, Integer.MAX_VALUE);
        table.at("partitions").integer(0, Integer.MAX_VALUE);
    }

    private List<String> orderedColumns(String key, String role) {
        List<String> found = new ArrayList<>();
        for (Value item : table.at(key).items()) {
            reference(item).ifPresent(column -> {
                column.requireOrdered(item, role);
                if (found.contains(column.name())) {
                    item.error(item.quoted() + " is listed twice; remove one");
                }
                found.add(column.name());
            });
        }
        return List.copyOf(found);
    }

    private Optional<String> typedColumn(Value value, List<ColumnType> allowed) {
        Optional<ColumnDraft> column = reference(value);
        column.flatMap(ColumnDraft::type)
                .filter(type -> !allowed.contains(type))
                .ifPresent(type -> value.error(value.quoted() + " is of type " + type.qName() + "; name a "
                        + allowed.stream().map(ColumnType::qName).collect(Collectors.joining(" or ")) + " column"));
        return column.map(ColumnDraft::name);
    }

    private Optional<ColumnDraft> reference(Value value) {
        return columns.isEmpty()
                ? Optional.empty()
                : value.oneOf(columnNames(), "a column of this table").flatMap(this::column);
    }
}
