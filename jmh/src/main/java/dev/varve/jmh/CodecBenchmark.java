package dev.varve.jmh;

import dev.varve.codec.Codec;
import dev.varve.memory.Arena;
import dev.varve.policy.Compression;
import java.util.Arrays;
import java.util.Locale;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Each codec at its default level, on one block of prices in the order of a date partition. */
public class CodecBenchmark extends Subject {
    /** All but {@code NONE}, whose files are mapped and never decoded. */
    @Param({"QIPC", "GZIP", "SNAPPY", "LZ4", "LZ4HC", "ZSTD"})
    public Compression.Algorithm algorithm;

    @Param("65536")
    public int rows;

    private Codec codec;
    private byte[] plain;
    private byte[] stored;
    private int storedSize;
    private byte[] out;

    @Setup
    public void prepare() {
        codec = Codec.named(algorithm.name().toLowerCase(Locale.ROOT), algorithm.defaultLevel());
        plain = new byte[rows * Double.BYTES];
        try (Arena arena = new Arena()) {
            Reordered.sorted(new Ticks(rows).rows(0, rows, arena), arena)
                    .block(Ticks.PRICE, 0)
                    .values()
                    .get(0, plain);
        }
        stored = new byte[Codec.roomFor(plain.length)];
        storedSize = codec.compress(plain, plain.length, stored);
        out = new byte[stored.length];
        require(Arrays.equals(expand(), 0, plain.length, plain, 0, plain.length), "the bytes come back");
    }

    @Benchmark
    public int compress() {
        return codec.compress(plain, plain.length, out);
    }

    @Benchmark
    public byte[] expand() {
        codec.expand(stored, 0, storedSize, out, plain.length);
        return out;
    }
}
