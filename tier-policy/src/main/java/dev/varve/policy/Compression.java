package dev.varve.policy;

/**
 * How a local date tier compresses its column files.
 *
 * @param block a block has as many rows as 2^{@code block} bytes hold longs
 */
public record Compression(Algorithm algorithm, int block, int level) {
    public static final int MIN_BLOCK = 12;
    public static final int MAX_BLOCK = 20;
    public static final int DEFAULT_BLOCK = 17;
    public static final Compression NONE = new Compression(Algorithm.NONE, DEFAULT_BLOCK, 0);

    /** The codecs, each with the levels it takes. */
    public enum Algorithm {
        NONE(0, 0, 0),
        QIPC(0, 0, 0),
        GZIP(0, 9, 6),
        SNAPPY(0, 0, 0),
        LZ4HC(1, 12, 9),
        LZ4(0, 0, 0),
        ZSTD(-7, 22, 1);

        private final int minLevel;
        private final int maxLevel;
        private final int defaultLevel;

        Algorithm(int minLevel, int maxLevel, int defaultLevel) {
            this.minLevel = minLevel;
            this.maxLevel = maxLevel;
            this.defaultLevel = defaultLevel;
        }

        public int minLevel() {
            return minLevel;
        }

        public int maxLevel() {
            return maxLevel;
        }

        public int defaultLevel() {
            return defaultLevel;
        }
    }
}
