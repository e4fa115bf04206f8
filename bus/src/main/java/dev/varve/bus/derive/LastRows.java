package dev.varve.bus.derive;

import static java.util.Objects.requireNonNull;

import dev.varve.Query;
import dev.varve.Update;
import dev.varve.schema.Table;
import dev.varve.spi.StreamProcessor;
import dev.varve.vector.Column;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * {@code snap} and {@code mrvs}: the last row of each key, in the source's own order, so that a late row displaces no
 * newer one.
 */
final class LastRows implements StreamProcessor {
    private final Query summary;
    private final Optional<Query> seed;
    private final int keys;

    /** The places in a derived row of the source's order. */
    private final int[] order;

    /** Whether an upsert can only replace a row by one that has the same symbol and the same place in the order. */
    private final boolean upsertsInPlace;

    private @Nullable Context context;

    private LastRows(
            Table source, Table derived, UnaryOperator<Query> grouping, Function<Query, Optional<Query>> seeding) {
        Column symbol = source.requireColumn(derived.keys().get(0).name());
        this.keys = derived.keys().size();
        this.summary = Summaries.with(
                grouping.apply(Query.from(source.name()).groupBy(symbol.name())),
                "last",
                derived.columns().subList(keys, derived.columns().size()));
        this.seed = seeding.apply(summary);
        this.order = source.canonicalOrder().stream()
                .mapToInt(column -> derived.columnNames().indexOf(column.name()))
                .toArray();
        this.upsertsInPlace = source.keys().contains(symbol)
                && source.keys().containsAll(source.canonicalOrder())
                && source.keys().stream()
                        .allMatch(key ->
                                key.equals(symbol) || source.canonicalOrder().contains(key));
    }

    /** For each symbol and minute of the day. */
    static LastRows snap(Table source, Table derived) {
        return new LastRows(source, derived, query -> query.bucket(Duration.ofMinutes(1)), query -> Optional.empty());
    }

    /** For each symbol, of all time or since some. */
    static LastRows mostRecent(Table source, Table derived, Optional<Instant> since) {
        return new LastRows(
                source,
                derived,
                UnaryOperator.identity(),
                query -> Optional.of(since.map(query::since).orElse(query)));
    }

    @Override
    public void start(Context given) {
        context = given;
        seed.ifPresent(query -> Summaries.forEach(given.history(query), this::offer));
    }

    @Override
    public void batch(Update update) {
        if (update.kind() == Update.Kind.APPEND || (update.kind() == Update.Kind.UPSERT && upsertsInPlace)) {
            Summaries.forEach(update.query(summary), this::offer);
        } else {
            requireNonNull(context).restart();
        }
    }

    @Override
    public void endOfDay() {
        if (seed.isEmpty()) {
            requireNonNull(context).clear();
        }
    }

    private void offer(List<@Nullable Object> row) {
        Context table = requireNonNull(context);
        if (table.get(row.subList(0, keys).toArray())
                .filter(held -> Summaries.compare(place(held), place(row)) > 0)
                .isEmpty()) {
            table.put(row.toArray());
        }
    }

    private List<@Nullable Object> place(List<@Nullable Object> row) {
        return Arrays.stream(order).<@Nullable Object>mapToObj(row::get).toList();
    }
}
