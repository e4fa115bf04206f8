package dev.varve.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * What to measure.
 *
 * @param runs how many times each engine writes the day
 * @param warmUp how long each query is repeated before it is timed
 * @param scratch the folder under which the databases are made
 */
record Plan(int rows, int runs, List<Engine> engines, Duration warmUp, Path scratch) {
    /** With fewer, the busiest symbol could miss a minute, and QuestDB's query would fill in a bar. */
    static final int FEWEST_ROWS = 100_000;

    Plan {
        if (rows < FEWEST_ROWS) {
            throw new IllegalArgumentException("the day needs at least " + FEWEST_ROWS + " rows");
        }
        if (runs < 1) {
            throw new IllegalArgumentException("there must be at least one run");
        }
        engines = engines.stream().distinct().sorted().toList();
    }
}
