package dev.varve.codec;

/** A compressor of small byte arrays. Thread-safe. A library is loaded only when its codec is first used. */
public sealed interface Codec permits Qipc, Codecs.Gzip, Codecs.Snappy, Codecs.Lz4, Codecs.Zstd {
    /** One of qipc, gzip, snappy, lz4hc, lz4 and zstd. The level does not matter for expanding. */
    static Codec named(String name, int level) {
        return switch (name) {
            case "qipc" -> new Qipc();
            case "gzip" -> new Codecs.Gzip(level);
            case "snappy" -> new Codecs.Snappy();
            case "lz4" -> new Codecs.Lz4(0);
            case "lz4hc" -> new Codecs.Lz4(level);
            case "zstd" -> new Codecs.Zstd(level);
            default -> throw new IllegalArgumentException("there is no codec '" + name + "'");
        };
    }

    /** Room that is enough for any codec's output. */
    static int roomFor(int length) {
        return length + length / 5 + 128;
    }

    /** Compresses the first {@code length} bytes into an array of {@link #roomFor} them, and returns the size. */
    int compress(byte[] plain, int length, byte[] out);

    /** Fills exactly {@code length} bytes of {@code plain}, or throws an {@link IllegalArgumentException}. */
    void expand(byte[] stored, int from, int size, byte[] plain, int length);

    /** Whether it gives common bytes short codes, and so shrinks data that has no repeats. */
    default boolean codesEntropy() {
        return false;
    }
}
