package dev.varve.engine;

import dev.varve.change.Mailbox;
import dev.varve.fault.Fault;
import dev.varve.query.Planner;
import dev.varve.schema.Table;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.Snapshot;
import dev.varve.store.Source;
import java.time.Clock;
import java.util.List;
import java.util.ServiceLoader;

/**
 * The derived tables of an open database. The module {@code bus} provides them, since processors are written against
 * the API.
 */
public interface Derivations extends Planner.Derived, AutoCloseable {
    /** One processor's state: {@code idle}, {@code starting}, {@code running} or {@code failed}. */
    record Report(String table, String state, String cause, long rows, long restarts) {}

    /** What {@link ServiceLoader} finds. {@code planner} reads stored tables. */
    interface Provider {
        Derivations open(AssemblySpec assembly, Engine engine, Planner planner, Clock clock);
    }

    Derivations NONE = new Derivations() {};

    static Derivations of(AssemblySpec assembly, Engine engine, Planner planner, Clock clock) {
        return assembly.processors().isEmpty()
                ? NONE
                : ServiceLoader.load(Provider.class, Provider.class.getClassLoader())
                        .findFirst()
                        .map(provider -> provider.open(assembly, engine, planner, clock))
                        .orElse(NONE);
    }

    /** Otherwise each processor starts when its table is first wanted. */
    default void start() {}

    @Override
    default Source.InMemory rows(Table table, Snapshot snapshot, Runnable watch) {
        throw missing(table);
    }

    /** Its first notice has the table's present rows. */
    default Mailbox follow(Table table) {
        throw missing(table);
    }

    default List<Report> reports() {
        return List.of();
    }

    @Override
    default void close() {}

    private static Fault missing(Table table) {
        return new Fault(
                Fault.Kind.STATE,
                "table '" + table.name() + "' is derived by a processor: add dev.varve:bus to the class path");
    }
}
