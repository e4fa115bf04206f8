package dev.varve.sort;

import dev.varve.vector.Vec;

/** Sorts row numbers by the values in one vector, such as the codes of a dictionary by their text. */
public final class ValueOrder {
    private ValueOrder() {}

    /** A merge sort, which takes one pass over rows that are in order already. */
    public static void sort(int[] rows, Vec values) {
        sort(rows, new int[rows.length], 0, rows.length, values);
    }

    private static void sort(int[] rows, int[] spare, int from, int to, Vec values) {
        if (to - from < 2) {
            return;
        }
        int middle = (from + to) >>> 1;
        sort(rows, spare, from, middle, values);
        sort(rows, spare, middle, to, values);
        if (values.compare(rows[middle - 1], values, rows[middle]) <= 0) {
            return;
        }
        System.arraycopy(rows, from, spare, from, middle - from);
        int left = from;
        int right = middle;
        for (int out = from; left < middle; out++) {
            boolean takeLeft = right == to || values.compare(spare[left], values, rows[right]) <= 0;
            rows[out] = takeLeft ? spare[left++] : rows[right++];
        }
    }
}
