package dev.varve.change;

import dev.varve.memory.Shared;
import dev.varve.query.Answer;
import dev.varve.query.Planner;
import dev.varve.request.Criterion;
import dev.varve.request.Request;
import dev.varve.store.Source;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a subscriber or a processor is told.
 *
 * @param reader queries the rows that it is about, for as long as the call that it is given to lasts
 * @param cause why the subscriber is dropped, or else empty
 * @param date of the day that has ended
 */
public record News(
        String table,
        Delta.Kind kind,
        Function<Request, Answer> reader,
        String cause,
        @Nullable LocalDate date) {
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
                cause,
                delta.date());
    }

    public Answer rows() {
        return reader.apply(new Request.Draft(table).build());
    }
}
