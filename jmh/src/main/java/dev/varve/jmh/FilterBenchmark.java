package dev.varve.jmh;

import dev.varve.Filter;
import java.io.IOException;
import java.time.Duration;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.infra.Blackhole;

/** Each kind of test on a mapped day. All but the first only count, so that copying rows does not hide the test. */
public class FilterBenchmark extends StoredDay {
    @Benchmark
    public void symbolAndHour(Blackhole sink) throws IOException {
        ask(
                TRADES.where(Filter.equal("sym", Ticks.symbol(9)))
                        .between(Ticks.OPEN, Ticks.OPEN.plus(Duration.ofHours(1))),
                sink);
    }

    @Benchmark
    public void priceRange(Blackhole sink) throws IOException {
        count(Filter.within("price", 100.0, 200.0), sink);
    }

    @Benchmark
    public void exchangeAndSize(Blackhole sink) throws IOException {
        count(Filter.equal("ex", Ticks.exchange(1)).and(Filter.atLeast("size", 300)), sink);
    }

    @Benchmark
    public void symbolPattern(Blackhole sink) throws IOException {
        count(Filter.like("sym", "[A-F]*E?"), sink);
    }

    private void count(Filter filter, Blackhole sink) throws IOException {
        ask(TRADES.where(filter).aggregate("trades", "count"), sink);
    }
}
