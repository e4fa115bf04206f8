package dev.varve.segment;

import dev.varve.vector.Runs;
import dev.varve.vector.Vec;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Notes the rows at which the partition column falls, to learn whether it does so only where a run starts. */
final class Descents {
    private final IntStream.Builder found = IntStream.builder();
    private int count;
    private boolean hopeless;
    private long previous = Long.MIN_VALUE;
    private int rows;

    void block(Vec time) {
        hopeless |= time.nullCount() > 0 || count > RunFinder.MOST_RUNS;
        if (hopeless) {
            return;
        }
        long last = previous;
        for (int row = 0; row < time.rows(); row++) {
            long value = time.integer(row);
            if (value < last) {
                found.add(rows + row);
                count++;
            }
            last = value;
        }
        previous = last;
        rows += time.rows();
    }

    boolean onlyAtStartsOf(@Nullable Runs runs) {
        if (hopeless || runs == null) {
            return !hopeless && count == 0;
        }
        return found.build().allMatch(row -> runs.start(runs.runOf(row)) == row);
    }
}
