package dev.varve.segment;

import dev.varve.vector.Chunk;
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
        Chunk chunk = Chunk.ofThread();
        for (int first = 0; first < time.rows() && !hopeless; first += Chunk.ROWS) {
            int some = Math.min(Chunk.ROWS, time.rows() - first);
            see(chunk.words(time, first, some), some);
        }
    }

    private void see(long[] times, int some) {
        long last = previous;
        for (int i = 0; i < some; i++) {
            if (times[i] < last) {
                found.add(rows + i);
                count++;
            }
            last = times[i];
        }
        previous = last;
        rows += some;
    }

    boolean onlyAtStartsOf(@Nullable Runs runs) {
        if (hopeless || runs == null) {
            return !hopeless && count == 0;
        }
        return found.build().allMatch(row -> runs.start(runs.runOf(row)) == row);
    }
}
