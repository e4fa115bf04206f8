package dev.varve.formats.ipc;

import static dev.varve.formats.Tables.row;
import static dev.varve.formats.Tables.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.formats.Mutations;
import dev.varve.formats.Tables;
import dev.varve.formats.read.Reject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.LargeVarCharVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ViewVarCharVector;
import org.apache.arrow.vector.compression.CompressionCodec;
import org.apache.arrow.vector.compression.CompressionUtil;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.ArrowWriter;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files from Arrow's own writers, with the types that pandas and Polars choose. */
class IpcFileTest {
    private static final Schema TABLE = schema("sym:symbol", "price:float", "id:long", "note:string");

    @ParameterizedTest
    @CsvSource({"true,NO_COMPRESSION", "true,LZ4_FRAME", "false,ZSTD", "false,NO_COMPRESSION"})
    void readsDictionariesViewsAndDecimalsUnderAnyCodec(boolean asFile, CompressionUtil.CodecType codec)
            throws IOException {
        byte[] file = write(asFile, codec);
        Tables.Kept rejects = new Tables.Kept();

        List<List<Object>> rows = Tables.read(Tables.target(TABLE), file, rejects);

        // The first value is a code, which the engine looks up.
        assertThat(rows).hasSize(2).containsOnly(row(1, 1.25, 7L, "a note too long to lie in its view"));
        assertThat(rejects.rows).extracting(Reject::position).containsExactly(2L, 3L, 5L, 6L);
        assertThat(rejects.rows.get(0).cause()).contains("12345678901234567.89 has more digits than a float holds");
        assertThat(rejects.rows.get(1).row())
                .isEqualTo("{\"sym\":\"B\",\"price\":null,\"id\":\"18446744073709551615\",\"note\":null}");
        assertThat(Mutations.refusals(TABLE, file, Integer.getInteger("varve.mutations", 40) * 10, new Random(1)))
                .isPositive();
    }

    @Test
    void aFileThatWasCutShortOrJoinedToAnotherIsRefused() throws IOException {
        byte[] file = write(true, CompressionUtil.CodecType.NO_COMPRESSION);
        byte[] stream = write(false, CompressionUtil.CodecType.NO_COMPRESSION);

        assertThatThrownBy(() -> read(Arrays.copyOf(file, file.length - 1))).hasMessageContaining("cut short");
        assertThatThrownBy(() -> read(Arrays.copyOf(stream, stream.length - 9)))
                .hasMessageContaining("ends within a message");
        assertThatThrownBy(() -> read(Arrays.copyOf(stream, stream.length + 9)))
                .hasMessageContaining("more after the end");
    }

    private static void read(byte[] file) {
        Tables.read(Tables.target(TABLE), file, new Tables.Kept());
    }

    private static byte[] write(boolean asFile, CompressionUtil.CodecType codec) throws IOException {
        DictionaryEncoding encoding = new DictionaryEncoding(3, false, null);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (BufferAllocator allocator = new RootAllocator();
                LargeVarCharVector words = new LargeVarCharVector("words", allocator);
                IntVector codes =
                        new IntVector("Sym", new FieldType(true, new ArrowType.Int(32, true), encoding), allocator);
                DecimalVector prices = new DecimalVector("price", allocator, 30, 2);
                UInt8Vector ids = new UInt8Vector("id", allocator);
                ViewVarCharVector notes = new ViewVarCharVector("note", allocator)) {
            words.setSafe(0, "A".getBytes(UTF_8));
            words.setSafe(1, "B".getBytes(UTF_8));
            words.setValueCount(2);
            VectorSchemaRoot root = VectorSchemaRoot.of(codes, prices, ids, notes);
            DictionaryProvider provider = new DictionaryProvider.MapDictionaryProvider(new Dictionary(words, encoding));
            CompressionCodec.Factory codecs = codec == CompressionUtil.CodecType.NO_COMPRESSION
                    ? NoCompressionCodec.Factory.INSTANCE
                    : CommonsCompressionFactory.INSTANCE;
            WritableByteChannel channel = Channels.newChannel(out);
            try (ArrowWriter writer = asFile
                    ? new ArrowFileWriter(root, provider, channel, Map.of(), IpcOption.DEFAULT, codecs, codec)
                    : new ArrowStreamWriter(root, provider, channel, IpcOption.DEFAULT, codecs, codec)) {
                for (int batch = 0; batch < 2; batch++) {
                    root.allocateNew();
                    IntStream.range(0, 3).forEach(row -> codes.set(row, 1));
                    prices.set(0, new BigDecimal("1.25"));
                    prices.set(1, new BigDecimal("12345678901234567.89"));
                    ids.set(0, 7);
                    ids.set(2, -1);
                    notes.setSafe(0, "a note too long to lie in its view".getBytes(UTF_8));
                    root.setRowCount(3);
                    writer.writeBatch();
                }
            }
        }
        return out.toByteArray();
    }
}
