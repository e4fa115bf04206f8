package dev.varve.formats.input;

import java.util.Arrays;

/** The line of each row, as runs of rows on consecutive lines. Most files are one run. */
final class LineMap {
    private long[] firstRows = new long[8];

    /** For each run, a row's line less its number. */
    private long[] shifts = new long[8];

    private int runs;

    /** Rows come in order. */
    void add(long row, long line) {
        if (runs > 0 && shifts[runs - 1] == line - row) {
            return;
        }
        if (runs == firstRows.length) {
            firstRows = Arrays.copyOf(firstRows, 2 * runs);
            shifts = Arrays.copyOf(shifts, 2 * runs);
        }
        firstRows[runs] = row;
        shifts[runs++] = line - row;
    }

    long lineOf(long row) {
        int found = Arrays.binarySearch(firstRows, 0, runs, row);
        return row + shifts[found >= 0 ? found : -found - 2];
    }

    void clear() {
        runs = 0;
    }
}
