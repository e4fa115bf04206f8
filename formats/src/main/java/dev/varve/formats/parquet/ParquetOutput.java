package dev.varve.formats.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.varve.disk.Encoder;
import dev.varve.disk.Envelope;
import dev.varve.segment.FileMap.Extent;
import dev.varve.vector.Column;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnIndex;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SortingColumn;
import org.apache.parquet.format.TypeDefinedOrder;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Lays out a Parquet file, front to back: its chunks and row groups, their page index, and its footer. */
final class ParquetOutput {
    private static final byte[] MAGIC = "PAR1".getBytes(UTF_8);

    private final Consumer<ByteBuffer> out;
    private final List<Column> columns;
    private final CRC32C checksum = new CRC32C();
    private final List<RowGroup> rowGroups = new ArrayList<>();
    private final List<Indexed> indexes = new ArrayList<>();
    private final List<ColumnChunk> chunks = new ArrayList<>();
    private long position;
    private long groupStart;
    private long groupRows;

    private record Indexed(ColumnChunk chunk, @Nullable ColumnIndex bounds, OffsetIndex offsets) {}

    ParquetOutput(Consumer<ByteBuffer> out, List<Column> columns) {
        this.out = out;
        this.columns = columns;
    }

    void start() {
        append(ByteBuffer.wrap(MAGIC));
    }

    /** Writes the next column of a row group, and returns where its dictionary page and then its data pages lie. */
    List<Extent> writeChunk(ColumnPages pages) {
        Column column = columns.get(chunks.size());
        groupStart = chunks.isEmpty() ? position : groupStart;
        Extent dictionary = append(ByteBuffer.wrap(pages.dictionaryPage));
        List<Extent> extents = new ArrayList<>(List.of(dictionary));
        OffsetIndex offsets = new OffsetIndex(new ArrayList<>());
        groupRows = 0;
        for (int page = 0; page < pages.pages.size(); page++) {
            Extent extent = append(ByteBuffer.wrap(pages.pages.get(page)));
            extents.add(extent);
            offsets.addToPage_locations(new PageLocation(extent.start(), extent.length(), groupRows));
            groupRows += pages.pageRows.get(page);
        }
        ColumnMetaData meta = new ColumnMetaData(
                ParquetTypes.physical(ParquetTypes.leaf(column.type())),
                Stream.of(Encoding.RLE, pages.encoding, dictionary.length() > 0 ? Encoding.PLAIN : Encoding.RLE)
                        .distinct()
                        .toList(),
                ParquetTypes.path(column),
                CompressionCodec.ZSTD,
                pages.values,
                pages.plainBytes,
                position - dictionary.start(),
                dictionary.end());
        if (dictionary.length() > 0) {
            meta.setDictionary_page_offset(dictionary.start());
        }
        ColumnChunk chunk = new ColumnChunk(0).setMeta_data(meta.setStatistics(pages.bounds.chunk()));
        indexes.add(new Indexed(chunk, pages.bounds.pages(), offsets));
        chunks.add(chunk);
        return extents;
    }

    void endRowGroup(List<Column> sortedBy) {
        long plainBytes = chunks.stream()
                .mapToLong(chunk -> chunk.getMeta_data().getTotal_uncompressed_size())
                .sum();
        RowGroup group = new RowGroup(List.copyOf(chunks), plainBytes, groupRows);
        sortedBy.forEach(key -> group.addToSorting_columns(new SortingColumn(columns.indexOf(key), false, true)));
        rowGroups.add(group.setFile_offset(groupStart).setTotal_compressed_size(position - groupStart));
        chunks.clear();
    }

    void writePageIndex() {
        for (Indexed index : indexes) {
            if (index.bounds() != null) {
                Extent at = append(ByteBuffer.wrap(Pages.bytes(bytes -> Util.writeColumnIndex(index.bounds(), bytes))));
                index.chunk().setColumn_index_offset(at.start()).setColumn_index_length(at.length());
            }
        }
        for (Indexed index : indexes) {
            Extent at = append(ByteBuffer.wrap(Pages.bytes(bytes -> Util.writeOffsetIndex(index.offsets(), bytes))));
            index.chunk().setOffset_index_offset(at.start()).setOffset_index_length(at.length());
        }
    }

    void writeFooter(List<KeyValue> notes) {
        String types = columns.stream().map(column -> column.type().qName()).collect(joining(","));
        FileMetaData footer = new FileMetaData(
                        2,
                        ParquetTypes.schema(columns),
                        rowGroups.stream().mapToLong(RowGroup::getNum_rows).sum(),
                        rowGroups)
                .setColumn_orders(Collections.nCopies(columns.size(), ColumnOrder.TYPE_ORDER(new TypeDefinedOrder())))
                .setKey_value_metadata(
                        Stream.concat(notes.stream(), Stream.of(new KeyValue(ParquetTypes.TYPES_KEY).setValue(types)))
                                .toList())
                .setCreated_by("varve version " + Envelope.FORMAT_VERSION + ".0.0");
        Extent extent = append(ByteBuffer.wrap(Pages.bytes(bytes -> Util.writeFileMetaData(footer, bytes))));
        append(new Encoder().int32(extent.length()).bytes());
        append(ByteBuffer.wrap(MAGIC));
    }

    Extent append(ByteBuffer bytes) {
        Extent extent = new Extent(position, bytes.remaining(), Envelope.checksum(bytes));
        checksum.update(bytes.duplicate());
        out.accept(bytes.duplicate());
        position = extent.end();
        return extent;
    }

    long size() {
        return position;
    }

    int checksum() {
        return (int) checksum.getValue();
    }
}
