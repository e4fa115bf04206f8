package dev.varve.benchmarks;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

/**
 * Times every engine by the same rules. Only one is open at a time, and they take turns within each run, so that a
 * machine that drifts slows them all alike.
 */
final class Benchmark {

    private final Plan plan;
    private final TradingDay day;
    private final Referee referee;
    private final Timings timings = new Timings();
    private final Map<Engine, String> versions = new EnumMap<>(Engine.class);

    private Benchmark(Plan plan, TradingDay day) {
        this.plan = plan;
        this.day = day;
        this.referee = new Referee(day::answer);
    }

    /** @throws Referee.Disagreement if any answer is wrong, in which case no time is made known */
    static Report run(Plan plan, Consumer<String> progress) throws Exception {
        progress.accept("generating " + plan.rows() + " rows");
        try (TradingDay day = new TradingDay(plan.rows())) {
            Benchmark benchmark = new Benchmark(plan, day);
            for (int run = 1; run <= plan.runs(); run++) {
                for (Engine engine : plan.engines()) {
                    progress.accept("run " + run + " of " + plan.runs() + ": " + engine.title());
                    benchmark.turn(engine, run);
                }
            }
            return new Report(plan, benchmark.timings, benchmark.versions, Machine.describe(plan.scratch()));
        }
    }

    /** Every day that is written is checked, and queries are timed on the last. */
    private void turn(Engine engine, int run) throws Exception {
        try (Scratch scratch = Scratch.under(plan.scratch());
                Store store = engine.open(scratch.folder(), day)) {
            versions.put(engine, store.version());
            Machine.settle();
            for (Store.Step step : store.steps()) {
                long start = System.nanoTime();
                step.action().run();
                timings.add(engine, step.write(), System.nanoTime() - start);
            }
            Machine.settle();
            for (Question question : Question.values()) {
                Callable<Result> query = store.prepare(question);
                List<Result> results = run == plan.runs()
                        ? new Sampler(plan.warmUp()).sample(query, nanos -> timings.add(engine, question, nanos))
                        : List.of(query.call());
                results.forEach(result -> referee.check(engine, question, result.toAnswer()));
            }
        }
    }
}
