package dev.varve.bus.derive;

import static java.util.Objects.requireNonNull;

import dev.varve.Query;
import dev.varve.RowCursor;
import dev.varve.Update;
import dev.varve.arrow.Misfit;
import dev.varve.change.Delta;
import dev.varve.change.Lending;
import dev.varve.change.News;
import dev.varve.engine.Internals;
import dev.varve.memory.Arena;
import dev.varve.memory.Shared;
import dev.varve.pipeline.Scope;
import dev.varve.query.Answer;
import dev.varve.query.Planner;
import dev.varve.request.Request;
import dev.varve.schema.Table;
import dev.varve.spi.StreamProcessor;
import dev.varve.store.Snapshot;
import dev.varve.store.Source;
import dev.varve.value.JavaValues;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A processor's table, and the instance that is keeping it. For one thread. */
final class Derivation implements StreamProcessor.Context, AutoCloseable {
    private static final int PUTS_BETWEEN_LOOKS = 64;

    private final Recipe recipe;
    private final Planner planner;
    private final Arena scratch = new Arena();
    private final JavaValues values = new JavaValues(scratch);
    private final Map<Column, VecBuilder> cells = new HashMap<>();
    private KeyedRows rows;
    private @Nullable StreamProcessor processor;
    private @Nullable Function<Request, RowCursor> history;
    private boolean wantsRestart;
    private long puts;

    Derivation(Recipe recipe, Planner planner) {
        this.recipe = recipe;
        this.planner = planner;
        this.rows = new KeyedRows(recipe.table());
        recipe.table().columns().forEach(column -> cells.put(column, VecBuilder.plain(column.type(), scratch)));
    }

    /** Starts a new instance, and gives it the day's rows in a snapshot. {@code watch} may end that by throwing. */
    void rebuild(Snapshot snapshot, Runnable watch) {
        Predicate<Source> isOfTheDay = snapshot.ofTheDay();
        BiFunction<Request, Predicate<Source>, Answer> reader = (request, serves) -> {
            snapshot.retain();
            return planner.answer(request, snapshot, new Scope(serves, Scope.WHOLE.times(), watch, Long.MAX_VALUE));
        };
        rows = rows.afresh();
        processor = recipe.instances().get();
        try (Lending lending = new Lending()) {
            history = request -> lending.lend(
                    () -> Internals.make(RowCursor.class, reader.apply(request, isOfTheDay.negate())),
                    RowCursor::close);
            processor.start(this);
        } finally {
            history = null;
        }
        for (Table source : recipe.sources()) {
            if (source.partitioned()
                    && snapshot.dates(source).values().stream()
                            .flatMap(List::stream)
                            .anyMatch(isOfTheDay)) {
                give(new News(
                        source.name(), Delta.Kind.APPEND, request -> reader.apply(request, isOfTheDay), "", null));
            }
        }
        wantsRestart = false;
    }

    /**
     * False if the table must be rebuilt instead. A notice of the end of day has a delta for each table, and counts
     * once.
     */
    boolean take(List<Delta> deltas, Shared owner) {
        for (Delta delta : deltas) {
            Optional<Table> source = recipe.sources().stream()
                    .filter(table -> table.id() == delta.table().id())
                    .findFirst();
            if (delta.kind() == Delta.Kind.END_OF_DAY) {
                requireNonNull(processor).endOfDay();
                break;
            }
            if (source.isPresent() && !wantsRestart) {
                wantsRestart = delta.kind() == Delta.Kind.RESET
                        || (delta.kind() == Delta.Kind.DELETE
                                && source.get().keys().isEmpty());
                if (!wantsRestart) {
                    give(News.of(delta, List.of(), owner, planner, ""));
                }
            }
        }
        return !wantsRestart;
    }

    KeyedRows rows() {
        return rows;
    }

    /** The table's rows from now on, with a hold on them for the caller. */
    Source.InMemory commit() {
        rows = rows.commit();
        return rows.source();
    }

    @Override
    public Map<String, String> properties() {
        return Map.copyOf(recipe.spec().properties());
    }

    @Override
    public RowCursor history(Query query) {
        if (history == null) {
            throw new IllegalStateException("history can be queried only during start");
        }
        return history.apply(Internals.ofQuery(query));
    }

    @Override
    public Optional<List<@Nullable Object>> get(@Nullable Object... key) {
        return rows.get(oneRow(recipe.table().keys(), key));
    }

    @Override
    public void put(@Nullable Object... row) {
        if (rows.isFull() || (puts++ % PUTS_BETWEEN_LOOKS == 0 && rows.bytes() > recipe.mostBytes())) {
            throw new IllegalStateException(
                    "its table has outgrown the streamBudget of " + recipe.mostBytes() + " bytes");
        }
        rows.put(oneRow(recipe.table().columns(), row), 0);
    }

    @Override
    public void remove(@Nullable Object... key) {
        rows.remove(oneRow(recipe.table().keys(), key));
    }

    @Override
    public void clear() {
        rows.clear();
    }

    @Override
    public void restart() {
        wantsRestart = true;
    }

    @Override
    public void close() {
        try (scratch) {
            rows.close();
        }
    }

    private void give(News news) {
        try (Lending lending = new Lending()) {
            requireNonNull(processor).batch(Internals.make(Update.class, new Lending.Lent(news, lending)));
        }
    }

    /** It is valid until the next is made. */
    private Vec[] oneRow(List<Column> columns, @Nullable Object[] given) {
        if (given.length != columns.size()) {
            throw new IllegalArgumentException(given.length + " values are given for " + Column.describe(columns));
        }
        Vec[] row = new Vec[given.length];
        for (int c = 0; c < row.length; c++) {
            Column column = columns.get(c);
            VecBuilder cell = requireNonNull(cells.get(column));
            cell.clear();
            try {
                values.append(given[c], column.type(), cell);
            } catch (Misfit misfit) {
                throw new IllegalArgumentException("column '" + column.name() + "': " + misfit.getMessage(), misfit);
            }
            row[c] = cell.build();
        }
        return row;
    }
}
