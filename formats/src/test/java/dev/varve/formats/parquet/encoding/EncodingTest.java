package dev.varve.formats.parquet.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.formats.text.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesReader;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridDecoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is written must read the same with Parquet-MR's decoders as with ours. */
class EncodingTest {
    private static final int[] COUNTS = {1, 2, 7, 8, 9, 33, 128, 129, 130, 504, 505, 3000};

    @Test
    void runsOfEveryWidth() throws IOException {
        Random random = new Random(1);
        for (int width = 0; width < Integer.SIZE; width++) {
            for (int count : COUNTS) {
                int[] values = new int[count];
                int odds = 1 + random.nextInt(12);
                for (int i = 0; i < count; i++) {
                    values[i] = i > 0 && random.nextInt(odds) > 0 ? values[i - 1] : (int) random.nextLong(1L << width);
                }
                Bytes out = new Bytes();
                RunWriter.write(values, count, width, out);
                RunLengthBitPackingHybridDecoder theirs =
                        new RunLengthBitPackingHybridDecoder(width, ByteBufferInputStream.wrap(written(out)));
                int[] read = new int[count];
                for (int i = 0; i < count; i++) {
                    read[i] = theirs.readInt();
                }
                assertThat(read).as("width %d", width).isEqualTo(values);
                long[] ours = new long[count];
                new RunReader(written(out), width).next(ours, count);
                assertThat(ours)
                        .as("width %d", width)
                        .isEqualTo(IntStream.of(values).asLongStream().toArray());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {Integer.SIZE, Long.SIZE})
    void differencesOfEveryWidth(int bits) throws IOException {
        Random random = new Random(bits);
        for (int width = 1; width <= bits; width++) {
            for (int count : COUNTS) {
                int unused = Long.SIZE - width;
                long[] values =
                        random.longs(count).map(value -> value >> unused).toArray();
                Bytes out = new Bytes();
                DeltaWriter.write(values, count, bits, out);
                DeltaBinaryPackingValuesReader theirs = new DeltaBinaryPackingValuesReader();
                theirs.initFromPage(count, ByteBufferInputStream.wrap(written(out)));
                assertThat(LongStream.generate(bits == Long.SIZE ? theirs::readLong : theirs::readInteger)
                                .limit(count)
                                .toArray())
                        .as("width %d", width)
                        .isEqualTo(values);
                long[] ours = new long[count];
                new DeltaReader(written(out)).next(ours, count);
                assertThat(LongStream.of(ours)
                                .map(value -> bits == Long.SIZE ? value : (int) value)
                                .toArray())
                        .as("width %d", width)
                        .isEqualTo(values);
            }
        }
    }

    private static ByteBuffer written(Bytes out) {
        return ByteBuffer.wrap(Arrays.copyOf(out.array(), out.size())).order(ByteOrder.LITTLE_ENDIAN);
    }
}
