package dev.varve.schema;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.spec.ProcessorSpec;
import dev.varve.spec.TableSpec;
import dev.varve.vector.Column;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The tables of an assembly in its order, the table of parameters, and those that processors derive. */
public final class Tables {
    /** The catalog does not list this table, since every database has it. */
    public static final Table PARAMETERS = unlisted(-1, TableSpec.PARAMETERS);

    private final Map<String, Table> declared = new LinkedHashMap<>();
    private final Map<Integer, Table> stored = new LinkedHashMap<>();
    private final Map<String, Table> derived = new LinkedHashMap<>();

    Tables(Collection<Table> tables) {
        for (Table table : tables) {
            declared.put(table.name(), table);
            stored.put(table.id(), table);
        }
        stored.put(PARAMETERS.id(), PARAMETERS);
    }

    public static Tables of(Table only) {
        return new Tables(List.of(only));
    }

    public Tables with(List<ProcessorSpec> processors) {
        Tables more = new Tables(declared.values());
        processors.forEach(processor -> more.derived.put(
                processor.table().name(), unlisted(PARAMETERS.id() - 1 - more.derived.size(), processor.table())));
        return more;
    }

    /** Those that the assembly declares. */
    public Collection<Table> all() {
        return declared.values();
    }

    /** Those that have segments: the assembly's, and that of parameters. */
    public Collection<Table> stored() {
        return stored.values();
    }

    /** One of the assembly's, which are those that users write to. */
    public Table named(String name) {
        Table table = readable(name);
        if (!declared.containsKey(name)) {
            throw Fault.request("table '" + name + "' cannot be written to, since it "
                    + (table.isDerived() ? "is derived by a processor" : "holds the parameters"));
        }
        return table;
    }

    public Table readable(String name) {
        Table table = name.equals(PARAMETERS.name()) ? PARAMETERS : declared.getOrDefault(name, derived.get(name));
        if (table == null) {
            throw Fault.request("there is no table '" + name + "'; "
                    + Spelling.hint(
                            name,
                            Stream.concat(declared.keySet().stream(), derived.keySet().stream())
                                    .toList()));
        }
        return table;
    }

    /** Empty for a stored table that a reader's assembly leaves out. */
    public Optional<Table> withId(int id) {
        return Optional.ofNullable(stored.get(id));
    }

    private static Table unlisted(int id, TableSpec spec) {
        return Reconciliation.table(
                spec,
                id,
                IntStream.range(0, spec.columns().size())
                        .mapToObj(c -> new Column(
                                c,
                                spec.columns().get(c).name(),
                                spec.columns().get(c).type()))
                        .toList());
    }
}
