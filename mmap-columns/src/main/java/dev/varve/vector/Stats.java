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
        Chunk chunk = Chunk.ofThread();
        Stats stats = NO_ROWS;
        for (int first = from; first < to; first += Chunk.ROWS) {
            int count = Math.min(Chunk.ROWS, to - first);
            long[] words = chunk.words(vec, first, count);
            int present = vec.validity() == null ? count : dropNulls(words, vec, first, count);
            stats = stats.plus(of(words, present, count - present));
        }
        return stats;
    }

    public static Stats of(long[] words, int count, int nulls) {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        for (int i = 0; i < count; i++) {
            min = Math.min(min, words[i]);
            max = Math.max(max, words[i]);
        }
        return new Stats(nulls, min, max);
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
