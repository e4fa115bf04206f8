package dev.varve.jmh;

import dev.varve.memory.Arena;
import dev.varve.sort.Sort;
import dev.varve.sort.SortKey;
import dev.varve.vector.LiveRows;
import dev.varve.work.Workers;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** As many trades as an end of interval sorts at once, ordered and gathered on one thread. */
public class SortBenchmark extends Subject {
    @Param("524288")
    public int rows;

    private LiveRows input;

    @Setup
    public void prepare() {
        input = LiveRows.all(new Ticks(rows).rows(0, rows, own(new Arena())));
    }

    @Benchmark
    public void bySymbolAndTime(Blackhole sink) {
        sort(Ticks.DISK_ORDER, sink);
    }

    @Benchmark
    public void byPrice(Blackhole sink) {
        sort(SortKey.ascending(List.of(Ticks.PRICE)), sink);
    }

    private void sort(List<SortKey> keys, Blackhole sink) {
        try (Arena arena = new Arena()) {
            Reordered.drain(new Sort(input, Ticks.COLUMNS, keys, arena, Workers.CALLER), arena, sink);
        }
    }
}
