package dev.varve.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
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
    private static final int FEWEST_WARM_UPS = 3;
    private static final int FEWEST_SAMPLES = 11;
    private static final int MOST_SAMPLES = 41;
    private static final Duration SAMPLING = Duration.ofSeconds(2);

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
                List<Result> results = run == plan.runs() ? sample(engine, question, query) : List.of(query.call());
                results.forEach(result -> referee.check(engine, question, result.toAnswer()));
            }
        }
    }

    /** The results are kept and checked afterwards, since a pause between samples would let an engine's threads park. */
    private List<Result> sample(Engine engine, Question question, Callable<Result> query) throws Exception {
        long warmUpStart = System.nanoTime();
        for (int calls = 0; calls < FEWEST_WARM_UPS || isWithin(plan.warmUp(), warmUpStart); calls++) {
            query.call();
        }
        List<Result> results = new ArrayList<>();
        long samplingStart = System.nanoTime();
        while (results.size() < FEWEST_SAMPLES
                || (results.size() < MOST_SAMPLES && isWithin(SAMPLING, samplingStart))) {
            long start = System.nanoTime();
            Result result = query.call();
            timings.add(engine, question, System.nanoTime() - start);
            results.add(result);
        }
        return results;
    }

    private static boolean isWithin(Duration time, long start) {
        return System.nanoTime() - start < time.toNanos();
    }
}
