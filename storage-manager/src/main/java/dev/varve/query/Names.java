package dev.varve.query;

import dev.varve.fault.Fault;
import dev.varve.schema.Table;
import dev.varve.schema.Tables;
import dev.varve.vector.Column;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the columns that a request names, and notes those that it reads through a foreign key. */
final class Names {
    /**
     * {@code joined} stands for column {@code value} of the row of {@code foreign} whose {@code key} equals
     * {@code local}.
     */
    record Join(Column joined, Column local, Table foreign, Column key, Column value) {}

    private final Table table;
    private final Tables tables;
    private final Map<String, Join> joins = new LinkedHashMap<>();

    Names(Table table, Tables tables) {
        this.table = table;
        this.tables = tables;
    }

    Collection<Join> joins() {
        return joins.values();
    }

    /** A column of the table; else {@code table.column} or {@code key.column}, through a foreign key. */
    Column column(String name) {
        return find(name).orElseGet(() -> table.requireColumn(name));
    }

    Optional<Column> find(String name) {
        return table.column(name)
                .or(() -> Optional.ofNullable(joins.get(name))
                        .or(() -> join(name))
                        .map(Join::joined));
    }

    private Optional<Join> join(String name) {
        List<Join> found = new ArrayList<>();
        table.foreignKeys()
                .forEach((local, target) -> Stream.of(local.name(), target.table())
                        .filter(prefix -> name.startsWith(prefix + "."))
                        .findFirst()
                        .ifPresent(prefix -> {
                            Table foreign = tables.named(target.table());
                            Column value = foreign.requireColumn(name.substring(prefix.length() + 1));
                            Column joined = new Column(-1 - joins.size(), name, value.type());
                            found.add(new Join(joined, local, foreign, foreign.requireColumn(target.column()), value));
                        }));
        if (found.size() > 1) {
            throw Fault.request("'" + name + "' could be read through more than one foreign key; name the key, as in '"
                    + found.get(0).local().name() + "." + found.get(0).value().name() + "'");
        }
        found.forEach(join -> joins.put(name, join));
        return found.stream().findFirst();
    }
}
