package dev.varve.formats.parquet.foreign;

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
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.bytestreamsplit.ByteStreamSplitValuesWriter;
import org.apache.parquet.column.values.deltalengthbytearray.DeltaLengthByteArrayValuesWriter;
import org.apache.parquet.column.values.deltastrings.DeltaByteArrayWriter;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridValuesWriter;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What DuckDB does not write, from Parquet-MR's encoders, as a file of one version 2 page. */
class ParquetFileTest {
    private static final int ROWS = 1_000;
    private static final HeapByteBufferAllocator HEAP = new HeapByteBufferAllocator();

    @ParameterizedTest
    @EnumSource(names = {"DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"})
    void readsDeltasOfText(Encoding encoding) throws IOException {
        ValuesWriter values = encoding == Encoding.DELTA_BYTE_ARRAY
                ? new DeltaByteArrayWriter(64, 1 << 16, HEAP)
                : new DeltaLengthByteArrayValuesWriter(64, 1 << 16, HEAP);
        List<String> texts = IntStream.range(0, ROWS)
                .mapToObj(i -> i % 7 == 0 ? "" : "prefix" + i * i)
                .toList();
        texts.forEach(text -> values.writeBytes(Binary.fromString(text)));
        byte[] file = file(leaf(Type.BYTE_ARRAY), encoding, values.getBytes(), ROWS);

        assertThat(Tables.read(schema("x:string"), file))
                .isEqualTo(texts.stream().map(Tables::row).toList());
        assertThat(Mutations.refusals(schema("x:string"), file, 300, new Random(2)))
                .isPositive();
    }

    @Test
    void readsRunsOfBooleans() throws IOException {
        ValuesWriter values = new RunLengthBitPackingHybridValuesWriter(1, 64, 1 << 16, HEAP);
        IntStream.range(0, ROWS).forEach(i -> values.writeBoolean(i > 500 || i % 3 == 0));

        assertThat(Tables.read(schema("x:boolean"), file(leaf(Type.BOOLEAN), Encoding.RLE, values.getBytes(), ROWS)))
                .isEqualTo(IntStream.range(0, ROWS)
                        .mapToObj(i -> row(i > 500 || i % 3 == 0))
                        .toList());
    }

    @Test
    void readsSplitStreamsOfNegativeDecimals() throws IOException {
        ValuesWriter values = new ByteStreamSplitValuesWriter.IntegerByteStreamSplitValuesWriter(64, 1 << 16, HEAP);
        values.writeInteger(-125);
        values.writeInteger(70_000);
        SchemaElement decimal = leaf(Type.INT32)
                .setConverted_type(ConvertedType.DECIMAL)
                .setPrecision(9)
                .setScale(2);
        byte[] file = file(decimal, Encoding.BYTE_STREAM_SPLIT, values.getBytes(), 2);

        assertThat(Tables.read(schema("x:float"), file)).containsExactly(row(-1.25), row(700.0));
        assertThat(Tables.read(schema("x:string"), file)).containsExactly(row("-1.25"), row("700.00"));
        assertThatThrownBy(() -> Tables.read(schema("x:long"), file))
                .hasMessageContaining("row 1, column 'x': '-1.25' is not a valid long");
    }

    @Test
    void anInt96IsKeptToTheNanosecondOrRefused() throws IOException {
        ByteBuffer two = ByteBuffer.allocate(24)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(1_000_001)
                .putInt(2_440_589)
                .putLong(0)
                .putInt(5_373_484);
        byte[] file = file(leaf(Type.INT96), Encoding.PLAIN, BytesInput.from(two.array()), 2);
        Tables.Kept rejects = new Tables.Kept();

        assertThat(Tables.read(Tables.target(schema("x:timestamp")), file, rejects))
                .containsExactly(row(86_400_001_000_001L));
        assertThat(rejects.rows)
                .singleElement()
                .extracting(Reject::message)
                .asString()
                .contains("row 2", "9999-12-31", "outside the range");
    }

    private static SchemaElement leaf(Type type) {
        return new SchemaElement("x").setType(type).setRepetition_type(FieldRepetitionType.REQUIRED);
    }

    private static byte[] file(SchemaElement leaf, Encoding encoding, BytesInput values, int rows) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes("PAR1".getBytes(UTF_8));
        int size = (int) values.size();
        Util.writePageHeader(
                new PageHeader(PageType.DATA_PAGE_V2, size, size)
                        .setData_page_header_v2(
                                new DataPageHeaderV2(rows, 0, rows, encoding, 0, 0).setIs_compressed(false)),
                out);
        values.writeAllTo(out);
        int end = out.size();
        ColumnMetaData meta = new ColumnMetaData(
                leaf.getType(), List.of(encoding), List.of("x"), CompressionCodec.SNAPPY, rows, end - 4, end - 4, 4);
        RowGroup group = new RowGroup(List.of(new ColumnChunk(0).setMeta_data(meta)), end - 4, rows);
        Util.writeFileMetaData(
                new FileMetaData(
                        2, List.of(new SchemaElement("schema").setNum_children(1), leaf), rows, List.of(group)),
                out);
        out.writeBytes(ByteBuffer.allocate(4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(out.size() - end)
                .array());
        out.writeBytes("PAR1".getBytes(UTF_8));
        return out.toByteArray();
    }
}
