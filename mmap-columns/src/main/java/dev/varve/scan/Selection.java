package dev.varve.scan;

import dev.varve.vector.Bits;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The chosen rows of one block, in ascending order: spans of whole rows where indexes settled it, or else a mask. One
 * thread uses it again for block after block.
 */
public final class Selection {
    private int[] spans = new int[8];
    private int spanCount;
    private long[] mask = {};

    /** The words of the mask in use, or zero while the spans are the selection. */
    private int words;

    private int[] rows = {};
    private boolean listed;
    private int count;

    public int count() {
        return count;
    }

    public boolean hasSpans() {
        return words == 0;
    }

    public int spanCount() {
        return spanCount;
    }

    public int from(int span) {
        return spans[2 * span];
    }

    public int to(int span) {
        return spans[2 * span + 1];
    }

    /** The rows' numbers, in the first {@link #count} elements. */
    public int[] rows() {
        if (!listed) {
            if (rows.length < count) {
                rows = new int[Math.min(Vec.MAX_ROWS, 2 * count)];
            }
            if (hasSpans()) {
                listSpans();
            } else {
                listMask();
            }
            listed = true;
        }
        return rows;
    }

    /** Appends the chosen rows of one column of the block. */
    public void copy(Vec source, VecBuilder into) {
        if (hasSpans()) {
            for (int span = 0; span < spanCount; span++) {
                into.append(source, from(span), to(span));
            }
        } else {
            into.gather(new Vec[] {source}, rows(), count);
        }
    }

    void clear() {
        spanCount = 0;
        words = 0;
        count = 0;
        listed = false;
    }

    void addSpan(int from, int to) {
        if (from == to) {
            return;
        }
        count += to - from;
        if (spanCount > 0 && to(spanCount - 1) == from) {
            spans[2 * spanCount - 1] = to;
            return;
        }
        if (2 * spanCount == spans.length) {
            spans = Arrays.copyOf(spans, 2 * spans.length);
        }
        spans[2 * spanCount] = from;
        spans[2 * spanCount++ + 1] = to;
    }

    /** Turns the spans into a mask, and leaves in it the rows that are shown and pass the sieve. */
    void refine(int block, long @Nullable [] shown, Sieve sieve) {
        words = Bits.wordsFor(to(spanCount - 1));
        if (mask.length < words) {
            mask = new long[words];
        }
        Arrays.fill(mask, 0, words, 0);
        for (int span = 0; span < spanCount; span++) {
            Bits.set(mask, from(span), to(span));
        }
        for (int w = 0; shown != null && w < words; w++) {
            mask[w] &= shown[w];
        }
        sieve.sift(block, mask, words);
        count = 0;
        for (int w = 0; w < words; w++) {
            count += Long.bitCount(mask[w]);
        }
    }

    private void listSpans() {
        int next = 0;
        for (int span = 0; span < spanCount; span++) {
            for (int row = from(span), end = to(span); row < end; row++) {
                rows[next++] = row;
            }
        }
    }

    private void listMask() {
        int next = 0;
        for (int w = 0; w < words; w++) {
            for (long left = mask[w]; left != 0; left &= left - 1) {
                rows[next++] = w * Long.SIZE + Long.numberOfTrailingZeros(left);
            }
        }
    }
}
