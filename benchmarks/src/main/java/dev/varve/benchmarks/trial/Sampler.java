package dev.varve.benchmarks.trial;

import dev.varve.benchmarks.engine.Result;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.LongConsumer;

/** Times a query, after a warm-up. */
record Sampler(Duration warmUp) {
    private static final int FEWEST_WARM_UPS = 3;
    private static final int FEWEST_SAMPLES = 11;
    private static final int MOST_SAMPLES = 41;
    private static final Duration SAMPLING = Duration.ofSeconds(2);

    /**
     * The results are kept and checked afterwards, since a pause between samples would let an engine's threads park.
     */
    List<Result> sample(Callable<Result> query, LongConsumer nanos) throws Exception {
        long warmUpStart = System.nanoTime();
        for (int calls = 0; calls < FEWEST_WARM_UPS || isWithin(warmUp, warmUpStart); calls++) {
            query.call();
        }
        List<Result> results = new ArrayList<>();
        long samplingStart = System.nanoTime();
        while (results.size() < FEWEST_SAMPLES
                || (results.size() < MOST_SAMPLES && isWithin(SAMPLING, samplingStart))) {
            long start = System.nanoTime();
            Result result = query.call();
            nanos.accept(System.nanoTime() - start);
            results.add(result);
        }
        return results;
    }

    private static boolean isWithin(Duration time, long start) {
        return System.nanoTime() - start < time.toNanos();
    }
}
