package dev.varve.packing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.codec.Codec;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.type.ColumnType;
import dev.varve.vector.RawValues;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PackedBlocksTest {
    private static final int ROWS = 20_000;

    private final Arena arena = new Arena();
    private final Random random = new Random(3);

    @AfterEach
    void free() {
        arena.close();
    }

    /** The bytes that each value took, after checking that all come back to the bit. */
    private double roundTrip(String codecName, ColumnType type, LongStream bits) {
        long[] raw = bits.limit(ROWS).toArray();
        ByteBuffer slots = arena.allocate((long) raw.length * type.width());
        RawValues.store(raw, raw.length, slots, type.width(), 0);
        Codec codec = Codec.named(codecName, 1);
        ByteBuffer packed = PackedBlocks.pack(Vec.fixed(type, raw.length, null, slots), codec, new Buffer(arena));
        Vec back = PackedBlocks.unpack(packed, codec, type, null, arena);
        assertThat(back.values().slice(0, raw.length * type.width()))
                .isEqualTo(slots.slice(0, raw.length * type.width()));
        return (double) packed.limit() / raw.length;
    }

    @ParameterizedTest
    @ValueSource(strings = {"qipc", "gzip", "snappy", "lz4", "lz4hc", "zstd"})
    void integersOfEveryWidthAndSpreadComeBack(String codec) {
        for (ColumnType type : List.of(ColumnType.BYTE, ColumnType.SHORT, ColumnType.INT, ColumnType.LONG)) {
            for (int bits = 0; bits < Long.SIZE; bits += 1 + random.nextInt(5)) {
                int shift = bits;
                assertThat(roundTrip(codec, type, random.longs().map(n -> n >> shift)))
                        .isLessThan(type.width() + 1.01);
                roundTrip(codec, type, LongStream.iterate(Long.MAX_VALUE - 9, n -> n + (random.nextLong() >> shift)));
            }
            roundTrip(codec, type, random.longs().map(n -> n < 0 ? Long.MIN_VALUE : Long.MAX_VALUE));
            roundTrip(codec, type, LongStream.of(Long.MIN_VALUE, 0, 0));
            roundTrip(codec, type, LongStream.of(5));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lz4", "zstd"})
    void floatsThatAreNotDecimalsComeBackAmongThoseThatAre(String codec) {
        double[] odd = {-0.0, Double.MIN_VALUE, Double.MAX_VALUE, Double.NEGATIVE_INFINITY, 0.1 + 0.2, 1e18, Math.PI};
        for (int share : new int[] {1, 5, 50}) {
            Supplier<DoubleStream> values = () -> DoubleStream.generate(() ->
                    random.nextInt(share) == 0 ? odd[random.nextInt(odd.length)] : random.nextInt(99_999) / 100.0);
            double bytes = roundTrip(codec, ColumnType.FLOAT, values.get().mapToLong(Double::doubleToRawLongBits));
            assertThat(bytes).isLessThan(share == 50 ? 3 : 8.1);
            roundTrip(codec, ColumnType.REAL, values.get().mapToLong(value -> Float.floatToRawIntBits((float) value)));
        }
    }

    @ParameterizedTest
    @CsvSource({"snappy, 0.45", "zstd, 0.35"})
    void encodingsLeaveLittleForTheCodec(String codec, double mostBytesOfAPrice) {
        LongStream seconds = LongStream.iterate(1_767_600_000_000_000_000L, n -> n + 1_000_000_000L);
        assertThat(roundTrip(codec, ColumnType.TIMESTAMP, seconds)).isLessThan(0.06);
        LongStream prices = LongStream.iterate(25_000, cents -> cents + random.nextInt(5) - 2)
                .map(cents -> Double.doubleToRawLongBits((double) cents / 100));
        assertThat(roundTrip(codec, ColumnType.FLOAT, prices)).isLessThan(mostBytesOfAPrice);
    }

    @Test
    void whatDoesNotShrinkIsStoredAsItIs() {
        assertThat(roundTrip("qipc", ColumnType.LONG, random.longs())).isBetween(8.0, 8.01);
    }
}
