package dev.varve.scan;

import dev.varve.vector.Search;
import java.util.Arrays;
import java.util.stream.LongStream;

/** A set of words, as inclusive ranges that ascend and do not touch. */
public final class Ranges {
    public static final Ranges NONE = new Ranges(new long[0]);
    public static final Ranges ALL = of(Long.MIN_VALUE, Long.MAX_VALUE);

    private final long[] bounds;

    private Ranges(long[] bounds) {
        this.bounds = bounds;
    }

    public static Ranges of(long low, long high) {
        return new Builder().add(low, high).build();
    }

    public static Ranges points(LongStream words) {
        Builder builder = new Builder();
        words.sorted().forEachOrdered(word -> builder.add(word, word));
        return builder.build();
    }

    public int count() {
        return bounds.length / 2;
    }

    public long low(int range) {
        return bounds[2 * range];
    }

    public long high(int range) {
        return bounds[2 * range + 1];
    }

    /** The first range that reaches {@code word}, or {@link #count}. */
    public int firstReaching(long word) {
        return Search.first(0, count(), range -> high(range) >= word);
    }

    public boolean contains(long word) {
        return overlaps(word, word);
    }

    public boolean overlaps(long min, long max) {
        int range = firstReaching(min);
        return min <= max && range < count() && low(range) <= max;
    }

    public boolean covers(long min, long max) {
        int range = firstReaching(min);
        return range < count() && low(range) <= min && high(range) >= max;
    }

    public Ranges union(Ranges other) {
        Builder either = new Builder();
        for (int a = 0, b = 0; a < count() || b < other.count(); ) {
            if (b == other.count() || (a < count() && low(a) < other.low(b))) {
                either.add(low(a), high(a++));
            } else {
                either.add(other.low(b), other.high(b++));
            }
        }
        return either.build();
    }

    public Ranges intersect(Ranges other) {
        Builder both = new Builder();
        for (int a = 0, b = 0; a < count() && b < other.count(); ) {
            both.add(Math.max(low(a), other.low(b)), Math.min(high(a), other.high(b)));
            if (high(a) < other.high(b)) {
                a++;
            } else {
                b++;
            }
        }
        return both.build();
    }

    /** Takes ranges in order of their low ends, and skips empty ones. */
    public static final class Builder {
        private long[] bounds = new long[2];
        private int used;

        public Builder add(long low, long high) {
            if (low > high) {
                return this;
            }
            if (used > 0 && (low <= bounds[used - 1] || low - 1 == bounds[used - 1])) {
                bounds[used - 1] = Math.max(bounds[used - 1], high);
                return this;
            }
            if (used == bounds.length) {
                bounds = Arrays.copyOf(bounds, 2 * used);
            }
            bounds[used++] = low;
            bounds[used++] = high;
            return this;
        }

        public Ranges build() {
            return new Ranges(Arrays.copyOf(bounds, used));
        }
    }
}
