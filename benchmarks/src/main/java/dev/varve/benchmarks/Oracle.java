package dev.varve.benchmarks;

import dev.varve.benchmarks.Market.Trade;
import dev.varve.benchmarks.TradingDay.Terms;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;

/** Answers the questions in the plainest way, a trade at a time, with no engine and no Arrow. */
final class Oracle {
    private static final long MINUTE = TimeUnit.MINUTES.toNanos(1);

    private final Terms terms;
    private final List<List<Object>> hour = new ArrayList<>();
    private final DoubleSummaryStatistics prices = new DoubleSummaryStatistics();
    private final Map<String, Group> symbols = new HashMap<>();
    private final Map<Long, Group> minutes = new HashMap<>();
    private long counted;

    Oracle(Terms terms) {
        this.terms = terms;
    }

    /** Trades must come in order of time. */
    void add(Trade trade) {
        prices.accept(trade.price());
        symbols.computeIfAbsent(trade.sym(), sym -> new Group()).add(trade);
        if (trade.sym().equals(terms.symbol()) && trade.time() >= terms.start() && trade.time() < terms.end()) {
            hour.add(List.of(trade.time(), trade.sym(), trade.ex(), trade.price(), trade.size()));
        }
        if (trade.ex().equals(terms.exchange()) && trade.size() >= terms.leastSize()) {
            counted++;
        }
        if (trade.sym().equals(terms.busiestSymbol())) {
            minutes.computeIfAbsent(trade.time() / MINUTE * MINUTE, minute -> new Group())
                    .add(trade);
        }
    }

    Answer answer(Question question) {
        List<List<Object>> rows = switch (question) {
            case SYMBOL_HOUR -> hour;
            case SUM -> List.of(List.of(prices.getSum()));
            case COUNT -> List.of(List.of(counted));
            case TOTALS_BY_SYMBOL ->
                rows(symbols, (sym, group) -> List.of(sym, group.prices.getAverage(), group.volume));
            case LAST_BY_SYMBOL -> rows(symbols, (sym, group) -> List.of(sym, group.last));
            case BARS ->
                rows(
                        minutes,
                        (minute, bar) -> List.of(
                                minute, bar.first, bar.prices.getMax(), bar.prices.getMin(), bar.last, bar.volume));
        };
        return new Answer(rows);
    }

    private static <K> List<List<Object>> rows(Map<K, Group> groups, BiFunction<K, Group, List<Object>> row) {
        return groups.entrySet().stream()
                .map(group -> row.apply(group.getKey(), group.getValue()))
                .toList();
    }

    private static final class Group {
        final DoubleSummaryStatistics prices = new DoubleSummaryStatistics();
        double first;
        double last;
        long volume;

        void add(Trade trade) {
            if (prices.getCount() == 0) {
                first = trade.price();
            }
            last = trade.price();
            prices.accept(trade.price());
            volume += trade.size();
        }
    }
}
