package dev.varve.segment;

import dev.varve.disk.Encoder;
import dev.varve.vector.Runs;
import dev.varve.vector.Search;
import dev.varve.vector.Vec;
import java.util.Arrays;
import java.util.Optional;

/** Collects the {@link Runs} of a sorted column as its blocks go by, unless they are too short to be of use. */
final class RunFinder {
    /** The index is at most 12 MB, and is dropped if runs average fewer than four rows. */
    static final int MOST_RUNS = 1 << 20;

    private static final int LEAST_AVERAGE_ROWS = 4;

    private long[] words = new long[16];
    private int[] ends = new int[16];
    private int count = 1;
    private int rows;

    void block(Vec vec) {
        int row = vec.nullCount();
        if (row > 0) {
            ends[0] = rows + row;
        }
        while (row < vec.rows() && count <= MOST_RUNS) {
            long word = vec.word(row);
            row = Search.gallop(row + 1, vec.rows(), next -> vec.word(next) != word);
            if (count == 1 || words[count - 1] != word) {
                if (count == words.length) {
                    words = Arrays.copyOf(words, 2 * count);
                    ends = Arrays.copyOf(ends, 2 * count);
                }
                words[count++] = word;
            }
            ends[count - 1] = rows + row;
        }
        rows += vec.rows();
    }

    Optional<Runs> runs() {
        if (count > MOST_RUNS || count - 1 > rows / LEAST_AVERAGE_ROWS) {
            return Optional.empty();
        }
        Encoder out = new Encoder();
        for (int run = 0; run < count; run++) {
            out.int64(words[run]).int32(ends[run]);
        }
        return Optional.of(new Runs(out.bytes()));
    }
}
