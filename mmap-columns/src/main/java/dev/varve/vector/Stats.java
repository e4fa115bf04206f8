package dev.varve.vector;

/**
 * What is known of a block without reading it: every value's word lies from {@code min} to {@code max}, which are the
 * wrong way round if there is no value. {@code nulls} is an upper bound.
 */
public record Stats(int nulls, long min, long max) {
    public static final Stats UNKNOWN = new Stats(Integer.MAX_VALUE, Long.MIN_VALUE, Long.MAX_VALUE);
    public static final Stats NO_ROWS = allNull(0);

    public static Stats allNull(int rows) {
        return new Stats(rows, Long.MAX_VALUE, Long.MIN_VALUE);
    }

    public static Stats of(Vec vec) {
        Stats known = vec.stats;
        if (known == null) {
            known = vec.type().isWord() || vec.isCoded()
                    ? measure(vec, 0, vec.rows())
                    : new Stats(vec.nullCount(), Long.MIN_VALUE, Long.MAX_VALUE);
            vec.stats = known;
        }
        return known;
    }

    /** For a type that has words. */
    public static Stats of(Vec vec, int from, int to) {
        return to - from == vec.rows() ? of(vec) : measure(vec, from, to);
    }

    public static Stats of(long[] words, int count, int nulls) {
        if (count == 0) {
            return allNull(nulls);
        }
        // Two of each, since a comparison must wait for the one before it.
        long min = words[count - 1];
        long max = min;
        long otherMin = min;
        long otherMax = min;
        for (int i = 0; i < count - 1; i += 2) {
            min = Math.min(min, words[i]);
            max = Math.max(max, words[i]);
            otherMin = Math.min(otherMin, words[i + 1]);
            otherMax = Math.max(otherMax, words[i + 1]);
        }
        return new Stats(nulls, Math.min(min, otherMin), Math.max(max, otherMax));
    }

    private static Stats measure(Vec vec, int from, int to) {
        Chunk chunk = Chunk.ofThread();
        boolean narrow = vec.validity() == null
                && vec.width() < Long.BYTES
                && !vec.type().isFloating();
        Stats stats = NO_ROWS;
        for (int first = from; first < to; first += Chunk.ROWS) {
            int count = Math.min(Chunk.ROWS, to - first);
            if (narrow) {
                stats = stats.plus(ofIntegers(chunk.integers(vec, first, count), count));
            } else {
                long[] words = chunk.words(vec, first, count);
                int present = vec.validity() == null ? count : dropNulls(words, vec, first, count);
                stats = stats.plus(of(words, present, count - present));
            }
        }
        return stats;
    }

    /** The JIT vectorises this for ints, and not for longs. */
    private static Stats ofIntegers(int[] values, int count) {
        int min = Integer.MAX_VALUE;
        int max = Integer.MIN_VALUE;
        for (int i = 0; i < count; i++) {
            min = Math.min(min, values[i]);
            max = Math.max(max, values[i]);
        }
        return new Stats(0, min, max);
    }

    private static int dropNulls(long[] words, Vec vec, int first, int count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            words[kept] = words[i];
            kept += vec.isNull(first + i) ? 0 : 1;
        }
        return kept;
    }

    public Stats plus(Stats other) {
        int sum = (int) Math.min(Integer.MAX_VALUE, (long) nulls + other.nulls);
        return new Stats(sum, Math.min(min, other.min), Math.max(max, other.max));
    }
}
