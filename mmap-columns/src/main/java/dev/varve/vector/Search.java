package dev.varve.vector;

import java.util.function.IntPredicate;

/** Binary search over positions. */
public final class Search {
    private Search() {}

    /** The first position that passes a test which, once passed, passes for all later ones; else {@code to}. */
    public static int first(int from, int to, IntPredicate passes) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (passes.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** As {@link #first}, in time that follows the answer's distance from {@code from}. */
    public static int gallop(int from, int to, IntPredicate passes) {
        int low = from;
        for (int step = 1; step <= to - low; step <<= 1) {
            if (passes.test(low + step - 1)) {
                return first(low, low + step - 1, passes);
            }
            low += step;
        }
        return first(low, to, passes);
    }
}
