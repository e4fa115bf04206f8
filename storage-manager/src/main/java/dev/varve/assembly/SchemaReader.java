package dev.varve.assembly;

import dev.varve.fault.Spelling;
import dev.varve.spec.ForeignKey;
import dev.varve.spec.TableSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the tables together, since a foreign key may name one that comes later. */
final class SchemaReader {
    private final Names names = new Names("table");
    private final Map<String, TableReader> tables = new LinkedHashMap<>();

    private SchemaReader() {}

    static List<TableSpec> read(List<Value.Named> declared) {
        SchemaReader schema = new SchemaReader();
        for (Value.Named table : declared) {
            if (schema.names.claim(table.name(), table.value())) {
                schema.tables.put(table.name(), new TableReader(table.name(), table.value()));
            }
        }
        return schema.tables.values().stream()
                .map(table -> table.finish(schema.names, schema::foreignKey))
                .toList();
    }

    private Optional<ForeignKey> foreignKey(ColumnDraft column) {
        return column.section().at("foreign").as(text -> {
            ForeignKey key = resolve(text);
            column.requireOrdered(column.section().at("foreign"), "a foreign key");
            target(key).flatMap(ColumnDraft::type).ifPresent(type -> {
                if (column.type().filter(own -> own != type).isPresent()) {
                    throw new Refusal("is of type " + type.qName() + "; give both ends of the key the same type");
                }
            });
            return key;
        });
    }

    /** Names may hold dots, so each dot is tried as the one between table and column. */
    private ForeignKey resolve(String text) {
        List<ForeignKey> readings = new ArrayList<>();
        for (int dot = text.indexOf('.'); dot >= 0 && dot <= Names.MAX_BYTES; dot = text.indexOf('.', dot + 1)) {
            readings.add(new ForeignKey(text.substring(0, dot), text.substring(dot + 1)));
        }
        if (readings.isEmpty()) {
            throw new Refusal("is not a reference; write table.column");
        }
        List<ForeignKey> found =
                readings.stream().filter(key -> target(key).isPresent()).toList();
        if (found.size() > 1) {
            throw new Refusal("could mean a column of more than one table; rename one of them");
        }
        if (found.size() == 1) {
            return found.get(0);
        }
        for (ForeignKey key : readings) {
            TableReader table = tables.get(key.table());
            if (table != null) {
                throw new Refusal("names no column of that table; " + Spelling.hint(key.column(), table.columnNames()));
            }
        }
        throw new Refusal("names no table; " + Spelling.hint(readings.get(0).table(), names.all()));
    }

    private Optional<ColumnDraft> target(ForeignKey key) {
        return Optional.ofNullable(tables.get(key.table())).flatMap(table -> table.column(key.column()));
    }
}
