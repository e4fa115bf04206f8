package dev.varve.parameter;

import static java.util.Objects.requireNonNull;

import dev.varve.fault.Fault;
import dev.varve.pipeline.Scope;
import dev.varve.query.Answer;
import dev.varve.query.Planner;
import dev.varve.request.Criterion;
import dev.varve.request.Request;
import dev.varve.spec.TableSpec;
import dev.varve.store.Snapshot;
import dev.varve.value.JavaValues;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads {@link TableSpec#PARAMETERS}, which has a row for each change and is only ever added to. A built-in parameter
 * starts with an empty {@code DEFAULT} as version 0, which has no row. Thread-safe.
 */
record Ledger(Supplier<Snapshot> snapshots, Planner planner) {
    /** Those that there are now, in order. */
    List<String> names() {
        Request lasts = where("override", Edition.DEFAULT)
                .groupBy(List.of("parameter"))
                .output(last("deleted"))
                .build();
        return Stream.concat(
                        LiveSettings.COLUMNS.keySet().stream(),
                        read(lasts).stream()
                                .filter(row -> row.get(1).equals(false))
                                .map(row -> (String) row.get(0)))
                .distinct()
                .sorted()
                .toList();
    }

    /** After the last change, or after a version if that is earlier. It reads no change's rows. */
    Outline outline(String name, long version) {
        Outline outline =
                LiveSettings.COLUMNS.containsKey(name) ? Outline.NONE.after(Edition.DEFAULT, 0, false) : Outline.NONE;
        for (List<Object> row : read(changes(name, 0, version)
                .groupBy(List.of("override"))
                .output(last("version"))
                .output(last("deleted"))
                .build())) {
            outline = outline.after((String) row.get(0), (Long) row.get(1), (Boolean) row.get(2));
        }
        return outline;
    }

    Outline outline(String name) {
        return outline(name, Long.MAX_VALUE);
    }

    /** One that an outline has. */
    Edition edition(String name, long version) {
        return editions(name, version, version).stream()
                .findFirst()
                .orElseThrow(() -> new Fault(
                        Fault.Kind.STATE,
                        "version " + version + " of parameter '" + name + "' has been set aside as damaged"));
    }

    /** Oldest first, with both ends included. */
    List<Edition> editions(String name, long first, long last) {
        List<Edition> editions = new ArrayList<>();
        Optional.ofNullable(LiveSettings.COLUMNS.get(name))
                .filter(columns -> first == 0)
                .ifPresent(columns ->
                        editions.add(Edition.checked(name, Edition.DEFAULT, 0, Instant.EPOCH, columns, List.of())));
        read(changes(name, first, last).sortBy(List.of("version")).build())
                .forEach(row -> editions.add(Edition.stored(
                        name,
                        (String) row.get(1),
                        (Long) row.get(2),
                        (Instant) row.get(3),
                        (Boolean) row.get(4),
                        (String) row.get(5))));
        return editions;
    }

    private static Request.Draft changes(String name, long first, long last) {
        return where("parameter", name)
                .filter(new Criterion.Comparison(Criterion.Operator.WITHIN, "version", List.of(first, last)));
    }

    private static Request.Draft where(String column, String value) {
        return new Request.Draft(TableSpec.PARAMETERS.name())
                .filter(new Criterion.Comparison(Criterion.Operator.EQUAL, column, List.of(value)));
    }

    /** The table's order is that of each parameter's versions. */
    private static Request.Output last(String column) {
        return new Request.Output(column, "last", List.of(column));
    }

    /** No value of the table is null. */
    private List<List<Object>> read(Request request) {
        List<List<Object>> rows = new ArrayList<>();
        try (Answer answer = planner.answer(request, snapshots.get(), Scope.WHOLE)) {
            answer.forEach(block -> IntStream.range(0, block.rows())
                    .forEach(row -> rows.add(Stream.of(block.vecs())
                            .map(vec -> requireNonNull(JavaValues.read(vec, row)))
                            .toList())));
        }
        return rows;
    }
}
