package dev.varve.engine;

import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.pipeline.Scope;
import dev.varve.query.Answer;
import dev.varve.query.Planner;
import dev.varve.request.Request;
import dev.varve.store.Snapshot;
import java.util.function.Function;

/** An open database as its two fronts, the Java API and the daemon, both use it. Every failure is a {@link Fault}. */
public record Core(Engine engine, Planner planner) {
    public Writer writer() {
        if (engine instanceof Writer writer) {
            return writer;
        }
        throw new Fault(Fault.Kind.STATE, "the database is open read-only");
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

    public <T> T reading(Function<Snapshot, T> action) {
        try (Snapshot snapshot = engine.snapshot()) {
            return action.apply(snapshot);
        }
    }
}
