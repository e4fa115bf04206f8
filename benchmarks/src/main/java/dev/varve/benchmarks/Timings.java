package dev.varve.benchmarks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The times that each engine took, in nanoseconds, run by run. */
final class Timings {
    private final Map<Key, List<Long>> runs = new HashMap<>();

    private record Key(Engine engine, Work work) {}

    void add(Engine engine, Work work, long nanos) {
        runs.computeIfAbsent(new Key(engine, work), key -> new ArrayList<>()).add(nanos);
    }

    /** The median, over the runs, of the total time for those of the parts that the engine has. Empty if it has none. */
    OptionalDouble median(Engine engine, List<Work> parts) {
        List<List<Long>> timed = parts.stream()
                .map(part -> runs.getOrDefault(new Key(engine, part), List.of()))
                .filter(times -> !times.isEmpty())
                .toList();
        if (timed.isEmpty()) {
            return OptionalDouble.empty();
        }
        long[] totals = IntStream.range(0, timed.get(0).size())
                .mapToLong(
                        run -> timed.stream().mapToLong(times -> times.get(run)).sum())
                .sorted()
                .toArray();
        return OptionalDouble.of((totals[(totals.length - 1) / 2] + totals[totals.length / 2]) / 2.0);
    }
}
