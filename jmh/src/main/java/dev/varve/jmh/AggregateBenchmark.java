package dev.varve.jmh;

import dev.varve.Filter;
import dev.varve.Query;
import java.io.IOException;
import java.time.Duration;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.infra.Blackhole;

/** Grouped aggregates of a mapped day, by each kind of key. */
public class AggregateBenchmark extends StoredDay {
    /** The key comes in runs. */
    @Benchmark
    public void bySymbol(Blackhole sink) throws IOException {
        ask(totals(TRADES.groupBy("sym")), sink);
    }

    /** The key changes from row to row. */
    @Benchmark
    public void byExchange(Blackhole sink) throws IOException {
        ask(totals(TRADES.groupBy("ex")), sink);
    }

    @Benchmark
    public void bySymbolAndExchange(Blackhole sink) throws IOException {
        ask(totals(TRADES.groupBy("sym", "ex")), sink);
    }

    @Benchmark
    public void minuteBars(Blackhole sink) throws IOException {
        ask(
                TRADES.where(Filter.equal("sym", Ticks.symbol(0)))
                        .bucket(Duration.ofMinutes(1))
                        .aggregate("open", "first", "price")
                        .aggregate("high", "max", "price")
                        .aggregate("low", "min", "price")
                        .aggregate("close", "last", "price"),
                sink);
    }

    private static Query totals(Query groups) {
        return groups.aggregate("mean", "avg", "price").aggregate("volume", "sum", "size");
    }
}
