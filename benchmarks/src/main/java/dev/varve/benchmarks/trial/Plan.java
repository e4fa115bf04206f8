package dev.varve.benchmarks.trial;

import dev.varve.benchmarks.engine.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * How to measure.
 *
 * @param rows the trades of a day, to which every other size is in proportion
 * @param runs how many times each write is timed
 * @param warmUp how long a query or an append is repeated before it is timed
 * @param scratch the folder under which the databases are made
 * @param launcher the command {@code varve}
 */
public record Plan(int rows, int runs, List<Engine> engines, Duration warmUp, Path scratch, List<String> launcher) {
    /** With fewer, the busiest symbol could miss a minute, and QuestDB's query would fill in a bar. */
    public static final int FEWEST_ROWS = 100_000;

    /** The bare Java column maps a column of doubles in one piece. */
    public static final int MOST_ROWS = 250_000_000;

    public Plan {
        if (rows < FEWEST_ROWS || rows > MOST_ROWS) {
            throw new IllegalArgumentException("--rows must be from " + FEWEST_ROWS + " to " + MOST_ROWS);
        }
        if (runs < 1) {
            throw new IllegalArgumentException("--runs must be at least 1");
        }
        if (warmUp.isNegative()) {
            throw new IllegalArgumentException("--warm-up cannot be negative");
        }
        engines = engines.stream().distinct().sorted().toList();
    }

    Scratch newFolder() throws IOException {
        return Scratch.under(scratch);
    }
}
