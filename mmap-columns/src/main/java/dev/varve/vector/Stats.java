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
        if (!vec.type().isWord() && !vec.isCoded()) {
            return new Stats(vec.nullCount(), Long.MIN_VALUE, Long.MAX_VALUE);
        }
        return of(vec, 0, vec.rows());
    }

    /** For a type that has words. */
    public static Stats of(Vec vec, int from, int to) {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        int nulls = 0;
        for (int row = from; row < to; row++) {
            if (vec.isNull(row)) {
                nulls++;
            } else {
                long word = vec.word(row);
                min = Math.min(min, word);
                max = Math.max(max, word);
            }
        }
        return new Stats(nulls, min, max);
    }

    public Stats plus(Stats other) {
        int sum = (int) Math.min(Integer.MAX_VALUE, (long) nulls + other.nulls);
        return new Stats(sum, Math.min(min, other.min), Math.max(max, other.max));
    }
}
