package dev.varve.schema;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The tables of an assembly, in its order. */
public final class Tables {
    private final Map<String, Table> byName = new LinkedHashMap<>();
    private final Map<Integer, Table> byId = new HashMap<>();

    Tables(List<Table> tables) {
        for (Table table : tables) {
            byName.put(table.name(), table);
            byId.put(table.id(), table);
        }
    }

    public static Tables of(Table only) {
        return new Tables(List.of(only));
    }

    public Collection<Table> all() {
        return byName.values();
    }

    public Table named(String name) {
        Table table = byName.get(name);
        if (table == null) {
            throw Fault.request("there is no table '" + name + "'; " + Spelling.hint(name, byName.keySet()));
        }
        return table;
    }

    /** Empty for a stored table that a reader's assembly leaves out. */
    public Optional<Table> withId(int id) {
        return Optional.ofNullable(byId.get(id));
    }
}
