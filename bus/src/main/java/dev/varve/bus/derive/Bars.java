package dev.varve.bus.derive;

import static java.util.Objects.requireNonNull;

import dev.varve.Query;
import dev.varve.RowCursor;
import dev.varve.Update;
import dev.varve.schema.Table;
import dev.varve.spi.StreamProcessor;
import dev.varve.value.JavaValues;
import dev.varve.vector.Column;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@code ohlc}: each symbol's open, high, low, close and volume of the day. */
final class Bars implements StreamProcessor {
    /** Where a batch's summary has the order of its first row, after the columns of the derived table. */
    private static final int ORDER = 6;

    /** {@code first} and {@code last} are the places in the source's order of the rows that open and close it. */
    private record Bar(
            @Nullable Object open,
            @Nullable Object high,
            @Nullable Object low,
            @Nullable Object close,
            Number volume,
            List<@Nullable Object> first,
            List<@Nullable Object> last) {

        Bar with(Bar later) {
            Bar opening = Summaries.compare(later.first, first) < 0 ? later : this;
            Bar closing = Summaries.compare(later.last, last) >= 0 ? later : this;
            return new Bar(
                    opening.open,
                    JavaValues.compare(later.high, high) > 0 ? later.high : high,
                    low == null || (later.low != null && JavaValues.compare(later.low, low) < 0) ? later.low : low,
                    closing.close,
                    volume instanceof Long sum
                            ? (Number) Math.addExact(sum, later.volume.longValue())
                            : (Number) (volume.doubleValue() + later.volume.doubleValue()),
                    opening.first,
                    closing.last);
        }
    }

    private final Table source;
    private final Map<@Nullable Object, Bar> bars = new TreeMap<>(JavaValues::compare);
    private Query summary;
    private @Nullable Context context;

    Bars(Table source) {
        this.source = source;
        this.summary = Query.from(source.name());
    }

    @Override
    public void start(Context given) {
        context = given;
        Function<String, String> column =
                role -> requireNonNull(given.properties().get(role));
        summary = summary.groupBy(column.apply("symbol"))
                .aggregate("open", "first", column.apply("price"))
                .aggregate("high", "max", column.apply("price"))
                .aggregate("low", "min", column.apply("price"))
                .aggregate("close", "last", column.apply("price"))
                .aggregate("volume", "sum", column.apply("volume"));
        summary = Summaries.with(
                Summaries.with(summary, "first", source.canonicalOrder()), "last", source.canonicalOrder());
    }

    @Override
    public void batch(Update update) {
        Context table = requireNonNull(context);
        if (update.kind() != Update.Kind.APPEND && !(update.kind() == Update.Kind.UPSERT && hasOnlyNewKeys(update))) {
            table.restart();
            return;
        }
        int middle = ORDER + source.canonicalOrder().size();
        Summaries.forEach(update.query(summary), row -> {
            Number volume = (Number) Objects.requireNonNullElse(row.get(5), Double.NaN);
            Bar bar = bars.merge(
                    row.get(0),
                    new Bar(
                            row.get(1),
                            row.get(2),
                            row.get(3),
                            row.get(4),
                            volume,
                            row.subList(ORDER, middle),
                            row.subList(middle, row.size())),
                    Bar::with);
            table.put(row.get(0), bar.open(), bar.high(), bar.low(), bar.close(), bar.volume());
        });
    }

    @Override
    public void endOfDay() {
        bars.clear();
        requireNonNull(context).clear();
    }

    /** Where the keys have the symbol and the time, a row that is later than its symbol's last can replace none of the day's. */
    private boolean hasOnlyNewKeys(Update update) {
        Column symbol = source.requireColumn(
                requireNonNull(requireNonNull(context).properties().get("symbol")));
        Column time = requireNonNull(source.time());
        if (!source.keys().containsAll(List.of(symbol, time))) {
            return false;
        }
        RowCursor earliest = update.query(
                Query.from(source.name()).groupBy(symbol.name()).aggregate("\0earliest", "min", time.name()));
        while (earliest.next()) {
            Bar bar = bars.get(earliest.value(0));
            if (bar != null && JavaValues.compare(earliest.value(1), bar.last().get(0)) <= 0) {
                return false;
            }
        }
        RowCursor commonest = update.query(Query.from(source.name())
                .groupBy(source.keys().stream().map(Column::name).toArray(String[]::new))
                .aggregate("\0rows", "count")
                .sortBy("-\0rows")
                .limit(1));
        return !commonest.next() || commonest.longValue(source.keys().size()) == 1;
    }
}
