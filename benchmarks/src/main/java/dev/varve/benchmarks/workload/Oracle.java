package dev.varve.benchmarks.workload;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;

/** Answers the questions in the plainest way, a row at a time, with no engine and no Arrow. */
final class Oracle {
    private static final long MINUTE = TimeUnit.MINUTES.toNanos(1);

    private final Terms terms;
    private final int priceAt;
    private final int sizeAt;
    private final int[] testedAt;
    private final List<List<Object>> hour = new ArrayList<>();
    private final DoubleSummaryStatistics prices = new DoubleSummaryStatistics();
    private final Map<Object, Group> symbols = new HashMap<>();
    private final Map<Object, Group> minutes = new HashMap<>();
    private long counted;

    Oracle(List<Column> columns, Terms terms) {
        this.terms = terms;
        this.priceAt = columns.indexOf(terms.price());
        this.sizeAt = columns.indexOf(terms.size());
        this.testedAt = terms.counted().stream()
                .mapToInt(test -> columns.indexOf(test.column()))
                .toArray();
    }

    void add(List<Object> row) {
        long time = (Long) row.get(0);
        Object sym = row.get(1);
        prices.accept((Double) row.get(priceAt));
        symbols.computeIfAbsent(sym, first -> new Group()).add(time, row);
        if (sym.equals(terms.symbol()) && time >= terms.start() && time < terms.end()) {
            hour.add(row);
        }
        boolean passes = true;
        for (int test = 0; test < testedAt.length; test++) {
            passes &= terms.counted().get(test).passes(row.get(testedAt[test]));
        }
        counted += passes ? 1 : 0;
        if (sym.equals(terms.busiestSymbol())) {
            minutes.computeIfAbsent(time / MINUTE * MINUTE, first -> new Group())
                    .add(time, row);
        }
    }

    Answer answer(Question question) {
        List<List<Object>> rows = switch (question) {
            case SYMBOL_HOUR -> hour;
            case SUM -> List.of(List.of(prices.getSum()));
            case COUNT -> List.of(List.of(counted));
            case TOTALS_BY_SYMBOL ->
                rows(symbols, (sym, group) -> List.of(sym, group.prices.getAverage(), group.volume()));
            case LAST_BY_SYMBOL -> rows(symbols, (sym, group) -> List.of(sym, group.last));
            case BARS ->
                rows(
                        minutes,
                        (minute, bar) -> List.of(
                                minute, bar.first, bar.prices.getMax(), bar.prices.getMin(), bar.last, bar.volume()));
        };
        return new Answer(rows);
    }

    private static List<List<Object>> rows(Map<Object, Group> groups, BiFunction<Object, Group, List<Object>> row) {
        return groups.entrySet().stream()
                .map(group -> row.apply(group.getKey(), group.getValue()))
                .toList();
    }

    private final class Group {
        final DoubleSummaryStatistics prices = new DoubleSummaryStatistics();
        long earliest = Long.MAX_VALUE;
        long latest = Long.MIN_VALUE;
        double first;
        double last;

        /** Exact for integers too, which add up to far less than 2^53. */
        double sizes;

        void add(long time, List<Object> row) {
            double price = (Double) row.get(priceAt);
            if (time < earliest) {
                earliest = time;
                first = price;
            }
            if (time > latest) {
                latest = time;
                last = price;
            }
            prices.accept(price);
            sizes += ((Number) row.get(sizeAt)).doubleValue();
        }

        Object volume() {
            return terms.size().kind() == Column.Kind.LONG ? (Object) (long) sizes : (Object) sizes;
        }
    }
}
