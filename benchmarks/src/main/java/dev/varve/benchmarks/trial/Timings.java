package dev.varve.benchmarks.trial;

import dev.varve.benchmarks.engine.Engine;
import dev.varve.benchmarks.engine.Referee;
import dev.varve.benchmarks.engine.Store;
import dev.varve.benchmarks.workload.Question;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The times that each engine took, in nanoseconds, run by run. */
final class Timings {
    private final Map<Key, List<Long>> runs = new HashMap<>();

    private record Key(Engine engine, Object work) {}

    static long of(Store.Action action) throws Exception {
        long start = System.nanoTime();
        action.run();
        return System.nanoTime() - start;
    }

    /** Times an action several times, after clearing away what came before it. */
    static double median(int times, Store.Action action) throws Exception {
        Machine.settle();
        long[] nanos = new long[times];
        for (int time = 0; time < times; time++) {
            nanos[time] = of(action);
        }
        return median(nanos);
    }

    static double median(long[] values) {
        long[] sorted = Arrays.stream(values).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2.0;
    }

    void add(Engine engine, Object work, long nanos) {
        runs.computeIfAbsent(new Key(engine, work), key -> new ArrayList<>()).add(nanos);
    }

    /** Times all of a store's questions, and checks every answer. */
    void sample(Engine engine, Store store, Plan plan, Referee referee) throws Exception {
        Machine.settle();
        for (Question question : store.questions()) {
            new Sampler(plan.warmUp())
                    .sample(store.prepare(question), nanos -> add(engine, question, nanos))
                    .forEach(result -> referee.check(engine, question, result.toAnswer()));
        }
    }

    /** By the title of each engine that has any of some works: the median, over the runs, of their total time. */
    Map<String, Double> medians(Object... works) {
        Map<String, Double> medians = new HashMap<>();
        for (Engine engine : Engine.values()) {
            List<List<Long>> timed = Stream.of(works)
                    .flatMap(work -> Stream.ofNullable(runs.get(new Key(engine, work))))
                    .toList();
            if (!timed.isEmpty()) {
                medians.put(
                        engine.title(),
                        median(IntStream.range(0, timed.get(0).size())
                                .mapToLong(run -> timed.stream()
                                        .mapToLong(times -> times.get(run))
                                        .sum())
                                .toArray()));
            }
        }
        return medians;
    }
}
