package dev.varve.bus.derive;

import static java.util.Objects.requireNonNull;

import dev.varve.change.Mailbox;
import dev.varve.engine.Derivations;
import dev.varve.engine.Engine;
import dev.varve.engine.Writer;
import dev.varve.query.Planner;
import dev.varve.schema.Table;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.Snapshot;
import dev.varve.store.Source;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Provides a database's derived tables. */
public final class Processors implements Derivations.Provider {
    @Override
    public Derivations open(AssemblySpec assembly, Engine engine, Planner planner, Clock clock) {
        Map<String, Recipe> recipes = new LinkedHashMap<>();
        try (Snapshot snapshot = engine.snapshot()) {
            assembly.processors()
                    .forEach(spec ->
                            recipes.put(spec.table().name(), Recipe.of(spec, snapshot.tables(), assembly, clock)));
        }
        if (!(engine instanceof Writer writer)) {
            return new OnDemand(recipes, planner);
        }
        Map<String, Runner> runners = new LinkedHashMap<>();
        recipes.forEach((name, recipe) -> runners.put(name, new Runner(recipe, writer.sequencer(), planner)));
        return new Live(runners);
    }

    /** A writer keeps each table as its sources change. */
    private record Live(Map<String, Runner> runners) implements Derivations {
        @Override
        public void start() {
            runners.values().forEach(Runner::start);
        }

        @Override
        public Source.InMemory rows(Table table, Snapshot snapshot, Runnable watch) {
            return requireNonNull(runners.get(table.name())).rows(watch);
        }

        @Override
        public Mailbox follow(Table table) {
            return requireNonNull(runners.get(table.name())).follow();
        }

        @Override
        public List<Report> reports() {
            return runners.values().stream().map(Runner::report).toList();
        }

        @Override
        public void close() {
            runners.values().forEach(Runner::close);
        }
    }

    /** Any other process is told of no change, and so derives the table again for each query. */
    private record OnDemand(Map<String, Recipe> recipes, Planner planner) implements Derivations {
        @Override
        public Source.InMemory rows(Table table, Snapshot snapshot, Runnable watch) {
            Recipe recipe = requireNonNull(recipes.get(table.name()));
            try (Derivation derivation = new Derivation(recipe, planner)) {
                derivation.rebuild(snapshot, watch);
                return derivation.commit();
            } catch (Throwable e) { // A processor may throw anything.
                watch.run();
                throw recipe.failed(e);
            }
        }
    }
}
