package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.text.Bytes;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** Some whole rows of a file: their bytes, and for each its bounds, without the line break, and its first line. */
public final class Chunk {
    private final Bytes text = new Bytes();
    private int[] starts = new int[16];
    private int[] ends = new int[16];
    private long[] lines = new long[16];
    private int rows;

    public Bytes text() {
        return text;
    }

    public int rows() {
        return rows;
    }

    public int start(int row) {
        return starts[row];
    }

    public int end(int row) {
        return ends[row];
    }

    public long line(int row) {
        return lines[row];
    }

    public String textOf(int row) {
        return new String(text.array(), starts[row], ends[row] - starts[row], UTF_8);
    }

    public void add(int start, int end, long line) {
        if (rows == starts.length) {
            starts = Arrays.copyOf(starts, 2 * rows);
            ends = Arrays.copyOf(ends, 2 * rows);
            lines = Arrays.copyOf(lines, 2 * rows);
        }
        put(rows++, start, end, line);
    }

    /** Drops the rows whose number passes the test, and numbers the others afresh. */
    void dropIf(IntPredicate test) {
        int kept = 0;
        for (int row = 0; row < rows; row++) {
            if (!test.test(row)) {
                put(kept++, starts[row], ends[row], lines[row]);
            }
        }
        rows = kept;
    }

    public void clear() {
        text.clear();
        rows = 0;
    }

    private void put(int row, int start, int end, long line) {
        starts[row] = start;
        ends[row] = end;
        lines[row] = line;
    }
}
