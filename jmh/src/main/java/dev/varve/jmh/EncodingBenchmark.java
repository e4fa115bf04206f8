package dev.varve.jmh;

import dev.varve.codec.Codec;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.packing.PackedBlocks;
import dev.varve.type.ColumnType;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/**
 * One block to and from its packed form. The packer chooses the encoding by the values and the codec, so each case is
 * a pair that leads to one. The codec is lz4, the cheapest, except that byte planes take zstd, which never packs bits.
 */
public class EncodingBenchmark extends Subject {
    /** The first byte after a block's row count and its mark of no nulls; see docs/format.md. */
    private static final int HEAD = Integer.BYTES + 1;

    private static final int DIFFERENCES = 1;
    private static final int BIT_PACKED = 2;

    public enum Encoding {
        DELTAS,
        DECIMALS,
        BYTE_PLANES,
        BIT_PACKING,
        STRINGS
    }

    @Param
    public Encoding encoding;

    @Param("65536")
    public int rows;

    private Codec codec;
    private Vec values;
    private Buffer out;
    private ByteBuffer packed;

    @Setup
    public void prepare() {
        Arena arena = own(new Arena());
        Ticks ticks = new Ticks(rows);
        codec = Codec.named(encoding == Encoding.BYTE_PLANES ? "zstd" : "lz4", 1);
        values = switch (encoding) {
            case DELTAS -> ticks.vec(Ticks.TIME, 0, rows, arena);
            case DECIMALS -> ticks.vec(Ticks.PRICE, 0, rows, arena);
            case BYTE_PLANES -> readings(arena);
            case BIT_PACKING -> ticks.vec(Ticks.SIZE, 0, rows, arena);
            case STRINGS -> orderIds(arena);
        };
        out = new Buffer(arena);
        packed = PackedBlocks.pack(values, codec, new Buffer(arena));
        require(isAsNamed(), "the packer chooses " + encoding);
    }

    @Benchmark
    public ByteBuffer encode() {
        return PackedBlocks.pack(values, codec, out);
    }

    @Benchmark
    public void decode(Blackhole sink) {
        try (Arena arena = new Arena()) {
            sink.consume(PackedBlocks.unpack(packed, codec, values.type(), null, arena));
        }
    }

    private boolean isAsNamed() {
        byte head = packed.get(HEAD);
        return switch (encoding) {
            case DELTAS -> (head & DIFFERENCES) != 0;
            case DECIMALS -> head == 2;
            case BYTE_PLANES -> head < 0 && (packed.get(HEAD + 1) & BIT_PACKED) == 0;
            case BIT_PACKING -> (head & BIT_PACKED) != 0;
            case STRINGS -> true;
        };
    }

    /** A sensor's slow wave, with noise in every low bit. */
    private Vec readings(Arena arena) {
        SplittableRandom random = new SplittableRandom(2);
        VecBuilder readings = VecBuilder.of(ColumnType.FLOAT, arena);
        for (int row = 0; row < rows; row++) {
            readings.appendNumber(20 + 5 * Math.sin(row / 1e3) + random.nextGaussian());
        }
        return readings.build();
    }

    private Vec orderIds(Arena arena) {
        SplittableRandom random = new SplittableRandom(3);
        VecBuilder ids = VecBuilder.of(ColumnType.STRING, arena);
        for (int row = 0; row < rows; row++) {
            Ticks.appendText("desk" + random.nextInt(40) + "/20260105/" + (1_000_000 + row), ids);
        }
        return ids.build();
    }
}
