package dev.varve.jmh;

import dev.varve.Assembly;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.infra.Blackhole;

/** Queries of the whole day, in each form that a date tier has. */
public class ScanBenchmark extends StoredDay {
    public enum Tier {
        MAPPED,
        ZSTD,
        PARQUET
    }

    @Param
    public Tier tier;

    @Override
    Assembly.Builder tiers(Assembly.Builder assembly) {
        return switch (tier) {
            case MAPPED -> assembly;
            case ZSTD ->
                assembly.tier("hot", hot -> hot.retainRows(1))
                        .tier("warm", warm -> warm.store("warm").compression("zstd", 19, 1));
            case PARQUET ->
                assembly.tier("hot", hot -> hot.retainRows(1)).tier("cold", cold -> cold.objectFolder("cold"));
        };
    }

    @Benchmark
    public void sum(Blackhole sink) throws IOException {
        ask(TRADES.aggregate("total", "sum", "price"), sink);
    }

    /** Mapped numbers are lent to Arrow unread, so there this mostly measures spelling out the symbols. */
    @Benchmark
    public void everyColumn(Blackhole sink) throws IOException {
        ask(TRADES, sink);
    }
}
