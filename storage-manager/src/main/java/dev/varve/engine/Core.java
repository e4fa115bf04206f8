package dev.varve.engine;

import dev.varve.change.Feeding;
import dev.varve.fault.Fault;
import dev.varve.fault.NotFound;
import dev.varve.memory.Arena;
import dev.varve.parameter.LiveSettings;
import dev.varve.parameter.ParameterStore;
import dev.varve.pipeline.Scope;
import dev.varve.pipeline.Sorting;
import dev.varve.policy.Schedule;
import dev.varve.query.Answer;
import dev.varve.query.Planner;
import dev.varve.request.Request;
import dev.varve.schema.Table;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.Snapshot;
import java.time.Clock;
import java.util.Collection;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An open database as its two fronts, the Java API and the daemon, both use it. Every failure is a {@link Fault}. */
public record Core(Engine engine, Planner planner, Derivations derivations, ParameterStore parameters)
        implements AutoCloseable {
    /** Without an {@code assembly}, as for an inventory, there are no derived tables. */
    public static Core of(Engine engine, @Nullable AssemblySpec assembly, Sorting.Means means, Clock clock) {
        Planner ofStored = new Planner(means);
        Derivations derivations =
                assembly == null ? Derivations.NONE : Derivations.of(assembly, engine, ofStored, clock);
        return new Core(
                engine,
                new Planner(means, derivations),
                derivations,
                engine instanceof Writer writer
                        ? writer.parameters()
                        : ParameterStore.readOnly(engine::snapshot, ofStored));
    }

    public Writer writer() {
        if (engine instanceof Writer writer) {
            return writer;
        }
        throw Fault.readOnly();
    }

    public Answer answer(Request request, Scope scope) {
        return planner.answer(request, engine.snapshot(), scope);
    }

    public long delete(Request rows) {
        Writer writer = writer();
        try (Arena arena = new Arena()) {
            return writer.delete(rows, reading(snapshot -> planner.toDelete(rows, snapshot, arena)));
        }
    }

    /** With no symbols, to all rows. */
    public Feeding subscribe(String name, Collection<String> symbols) {
        Writer writer = writer();
        Table table;
        try {
            table = writer.tables().readable(name);
        } catch (Fault unknown) {
            throw new NotFound(String.valueOf(unknown.getMessage()));
        }
        return new Feeding(
                table,
                symbols,
                () -> table.isDerived()
                        ? derivations.follow(table)
                        : writer.sequencer().follow(table),
                planner);
    }

    /** The assembly's, as the parameters change it. */
    public Schedule schedule(AssemblySpec assembly) {
        return engine instanceof Writer writer
                ? writer.policy().schedule()
                : new LiveSettings(assembly).schedule(parameters);
    }

    public <T> T reading(Function<Snapshot, T> action) {
        try (Snapshot snapshot = engine.snapshot()) {
            return action.apply(snapshot);
        }
    }

    @Override
    public void close() {
        try (engine;
                derivations) {
            parameters.close();
        }
    }
}
