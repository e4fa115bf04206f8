package dev.varve.jmh;

import dev.varve.memory.Arena;
import dev.varve.sort.Merge;
import dev.varve.vector.LiveRows;
import dev.varve.work.Workers;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** A day's sorted intervals, held in memory, merged and gathered on one thread. */
public class MergeBenchmark extends Subject {
    @Param({"2", "32"})
    public int intervals;

    @Param("1048576")
    public int rows;

    private final List<LiveRows> inputs = new ArrayList<>();

    @Setup
    public void prepare() {
        Arena arena = own(new Arena());
        Ticks ticks = new Ticks(rows);
        int each = rows / intervals;
        for (int i = 0; i < intervals; i++) {
            inputs.add(LiveRows.all(Reordered.sorted(ticks.rows(i * each, (i + 1) * each, arena), arena)));
        }
    }

    @Benchmark
    public void merge(Blackhole sink) {
        try (Arena arena = new Arena()) {
            Reordered.drain(new Merge(inputs, Ticks.COLUMNS, Ticks.DISK_ORDER, arena, Workers.CALLER), arena, sink);
        }
    }
}
