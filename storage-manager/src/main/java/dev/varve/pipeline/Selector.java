package dev.varve.pipeline;

import dev.varve.keys.NewestRows;
import dev.varve.memory.Arena;
import dev.varve.memory.MemoryLimit;
import dev.varve.memory.Shared;
import dev.varve.scan.Condition;
import dev.varve.schema.Table;
import dev.varve.store.Source;
import dev.varve.vector.Column;
import dev.varve.vector.LiveRows;
import dev.varve.vector.RowMask;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Which rows of a table a query wants, and the columns that it reads through foreign keys. */
public record Selector(Table table, Condition condition, Map<Column, Lookup> lookups, MemoryLimit limit, Scope scope) {

    /**
     * The sources of one date that may hold wanted rows. Primary keys are applied first, over all of them: a filter
     * that ran before would let a replaced row come back.
     */
    public List<Input> inputs(List<Source> sources) {
        scope.watch().run();
        if (sources.stream().noneMatch(this::mayMatch)) {
            return List.of();
        }
        List<RowMask> masks = masks(sources);
        return IntStream.range(0, sources.size())
                .filter(i -> mayMatch(sources.get(i)))
                .mapToObj(i -> new Input(sources.get(i), masks.get(i)))
                .toList();
    }

    public Selector and(Condition further) {
        return new Selector(table, new Condition.All(List.of(condition, further)), lookups, limit, scope);
    }

    /** Judges a source by its times and its place alone. */
    public boolean mayMatch(Source source) {
        return (!table.partitioned() || scope.serves().test(source))
                && Optional.ofNullable(table.time())
                        .flatMap(condition::rangesOf)
                        .map(wanted -> wanted.overlaps(
                                source.times().min(), source.times().max()))
                        .orElse(true);
    }

    /** For each of one date's sources, the rows that no newer one with their key has replaced. */
    public List<RowMask> masks(List<Source> sources) {
        boolean resolved = table.keys().isEmpty() || (sources.size() == 1 && sources.get(0) instanceof Source.Stored);
        return resolved
                ? Collections.nCopies(sources.size(), RowMask.ALL)
                : Source.withAll(
                        sources,
                        rows -> NewestRows.of(rows, table.keys(), limit).stream()
                                .map(LiveRows::mask)
                                .toList());
    }

    /** Opens a source, with the joined columns. */
    public Source.Opened open(Source source) {
        scope.watch().run();
        Source.Opened stored = source.open();
        if (lookups.isEmpty()) {
            return stored;
        }
        Arena arena = new Arena();
        return new Source.Opened(
                new JoinedRows(stored.rows(), lookups, arena), Shared.of(List.of(stored.owner(), arena)));
    }
}
