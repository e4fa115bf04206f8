package dev.varve.change;

import dev.varve.memory.Shared;
import dev.varve.query.Answer;
import dev.varve.query.Planner;
import dev.varve.request.Criterion;
import dev.varve.request.Request;
import dev.varve.store.Source;
import java.util.List;
import java.util.function.Function;

/**
 * One thing that a subscriber or a processor is told.
 *
 * @param reader queries the rows that it is about, for as long as the call that it is given to lasts
 * @param cause why the subscriber is dropped, or else empty
 */
public record News(String table, Delta.Kind kind, Function<Request, Answer> reader, String cause) {
    /** With only the rows that pass some filters. {@code owner} holds the delta's memory. */
    public static News of(Delta delta, List<Criterion> filters, Shared owner, Planner planner, String cause) {
        List<Source> sources =
                delta.rows().blockCount() == 0 ? List.of() : List.of(new Source.InMemory(delta.rows(), owner));
        return new News(
                delta.table().name(),
                delta.kind(),
                request -> {
                    Request.Draft filtered = request.draft();
                    filters.forEach(filtered::filter);
                    return planner.answer(filtered.build(), delta.table(), sources);
                },
                cause);
    }

    public Answer rows() {
        return reader.apply(new Request.Draft(table).build());
    }
}
