package dev.varve.benchmarks.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.varve.benchmarks.workload.Market.Trade;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MarketTest {
    private static final int TRADES = 200_000;

    private final Market market = new Market(7, TRADES);
    private final List<Trade> trades = draw(market);

    @Test
    void theSeedDecidesTheDay() {
        assertThat(draw(new Market(7, TRADES))).isEqualTo(trades).isNotEqualTo(draw(new Market(8, TRADES)));
    }

    @Test
    void timesRiseAndFillTheSession() {
        long[] times = trades.stream().mapToLong(Trade::time).distinct().toArray();
        long seconds = 1_000_000_000;

        assertThat(times).hasSize(TRADES).isSorted();
        assertThat(times[0] - Market.OPEN).isBetween(0L, 2 * seconds);
        assertThat(Market.CLOSE - times[TRADES - 1]).isBetween(1L, 2 * seconds);
    }

    @Test
    void valuesHaveTheirStatedShares() {
        double harmonicSum = 9.0945;

        assertShare(trade -> trade.sym().equals(market.symbols().get(0)), 1 / harmonicSum);
        assertShare(trade -> trade.sym().equals(market.symbols().get(3)), 1 / harmonicSum / 4);
        assertShare(trade -> trade.ex().equals(market.exchanges().get(0)), 23 / 144.0);
        assertShare(trade -> trade.size() % 100 == 0, 0.6);
    }

    @Test
    void pricesWalkByAtMostTwoCents() {
        Map<String, Long> last = new HashMap<>();
        for (Trade trade : trades) {
            long cents = Math.round(trade.price() * 100);
            assertThat(cents - last.getOrDefault(trade.sym(), cents)).isBetween(-2L, 2L);
            last.put(trade.sym(), cents);
        }
    }

    private void assertShare(Predicate<Trade> kind, double share) {
        assertThat(trades.stream().filter(kind).count() / (double) TRADES).isCloseTo(share, withinPercentage(5));
    }

    private static List<Trade> draw(Market market) {
        return Stream.generate(market::next).limit(TRADES).toList();
    }
}
