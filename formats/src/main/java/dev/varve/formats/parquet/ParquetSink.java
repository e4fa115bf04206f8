package dev.varve.formats.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.disk.Encoder;
import dev.varve.disk.Envelope;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.packing.PackedBlocks;
import dev.varve.segment.BloomFilter;
import dev.varve.segment.FileMap;
import dev.varve.segment.FileMap.Extent;
import dev.varve.segment.SegmentId;
import dev.varve.segment.SegmentMeta;
import dev.varve.segment.SegmentSink;
import dev.varve.segment.Shape;
import dev.varve.segment.Summary;
import dev.varve.segment.Survey;
import dev.varve.type.Layout;
import dev.varve.vector.BlockStream;
import dev.varve.vector.Column;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import dev.varve.work.Workers;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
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

/**
 * Writes a segment as one Parquet file, front to back, holding a row group at a time. A block is a page in every column.
 * Varve's own parts lie between Parquet's, where other readers never look.
 *
 * <pre>
 * "PAR1" | row groups, each followed by its Bloom filters | page index | dictionaries | runs | metadata | footer
 * </pre>
 *
 * A column's extents are its segment dictionary, and then for each row group the dictionary page and the data pages.
 * Whichever is absent is empty.
 */
public final class ParquetSink implements SegmentSink {
    private static final byte[] MAGIC = "PAR1".getBytes(UTF_8);

    private final Consumer<ByteBuffer> out;
    private final SegmentId id;
    private final Shape shape;
    private final Survey survey;

    private final CRC32C checksum = new CRC32C();
    private final List<RowGroup> rowGroups = new ArrayList<>();
    private final List<Indexed> indexes = new ArrayList<>();
    private final List<Output> outputs = new ArrayList<>();
    private long position;

    private record Indexed(ColumnChunk chunk, @Nullable ColumnIndex bounds, OffsetIndex offsets) {}

    /** A column's extents so far, and its part of the row group being written. */
    private static final class Output {
        final Column column;
        final List<Extent> values = new ArrayList<>(List.of(Extent.EMPTY));
        final List<Extent> filters = new ArrayList<>(List.of(Extent.EMPTY));
        final List<ByteBuffer> groupFilters = new ArrayList<>();

        @Nullable
        ColumnPages group;

        Output(Column column) {
            this.column = column;
        }
    }

    public ParquetSink(Consumer<ByteBuffer> out, SegmentId id, Shape shape) {
        this.out = out;
        this.id = id;
        this.shape = shape;
        this.survey = new Survey(shape);
        shape.columns().forEach(column -> outputs.add(new Output(column)));
    }

    @Override
    public Summary write(BlockStream content, Workers workers) {
        append(ByteBuffer.wrap(MAGIC));
        GroupSize size = GroupSize.of(shape.columns(), content);
        content.inSteps(
                new BlockStream.Limit(size.blockRows(), GroupSize.VARIABLE_BYTES),
                size.blocks(),
                outputs.size(),
                workers,
                (step, c) -> encode(content, step, outputs.get(c)),
                this::writeRowGroup);
        writePageIndex();
        outputs.forEach(output -> writeDictionary(content, output));
        FileMap runs = survey.runs()
                .map(index -> new FileMap("", List.of(Extent.EMPTY, append(index.entries()))))
                .orElse(null);
        List<SegmentMeta.StoredColumn> stored = outputs.stream()
                .map(o -> survey.stored(
                        o.column, new FileMap("", o.values), o.filters.size() > 1 ? new FileMap("", o.filters) : null))
                .toList();
        ByteBuffer sealed =
                survey.meta(id, Summary.PARQUET, size.blocks(), runs, stored).encode();
        Extent meta = append(sealed);
        Extent footer = append(ByteBuffer.wrap(Pages.bytes(bytes -> Util.writeFileMetaData(footer(), bytes))));
        append(new Encoder().int32(footer.length()).bytes());
        append(ByteBuffer.wrap(MAGIC));
        return survey.summary(Summary.PARQUET, sealed, position, meta, (int) checksum.getValue());
    }

    private void encode(BlockStream content, List<BlockStream.Recipe> step, Output output) {
        try (Arena arena = new Arena()) {
            List<Vec> blocks = new ArrayList<>();
            List<Stats> stats = new ArrayList<>();
            for (BlockStream.Recipe recipe : step) {
                VecBuilder builder = content.builder(output.column, arena);
                builder.reserve(recipe.rows());
                recipe.fill(output.column, builder);
                Vec block = builder.build();
                blocks.add(block);
                stats.add(survey.see(output.column, block));
                if (shape.indexed().contains(output.column)) {
                    output.groupFilters.add(BloomFilter.of(block));
                }
            }
            output.group = new ColumnPages(blocks, stats, arena);
        }
    }

    private void writeRowGroup() {
        long start = position;
        long rows = requireNonNull(outputs.get(0).group).pageRows.stream()
                .mapToLong(Integer::longValue)
                .sum();
        List<ColumnChunk> chunks = outputs.stream().map(this::writeChunk).toList();
        RowGroup group = new RowGroup(
                chunks,
                chunks.stream()
                        .mapToLong(c -> c.getMeta_data().getTotal_uncompressed_size())
                        .sum(),
                rows);
        shape.sortedBy()
                .forEach(key -> group.addToSorting_columns(
                        new SortingColumn(shape.columns().indexOf(key), false, true)));
        rowGroups.add(group.setFile_offset(start).setTotal_compressed_size(position - start));
        for (Output output : outputs) {
            output.groupFilters.forEach(filter -> output.filters.add(append(filter)));
            output.groupFilters.clear();
        }
    }

    private ColumnChunk writeChunk(Output output) {
        ColumnPages pages = requireNonNull(output.group);
        output.group = null;
        Extent dictionary = append(ByteBuffer.wrap(pages.dictionaryPage));
        output.values.add(dictionary);
        OffsetIndex offsets = new OffsetIndex(new ArrayList<>());
        long firstRow = 0;
        for (int page = 0; page < pages.pages.size(); page++) {
            Extent extent = append(ByteBuffer.wrap(pages.pages.get(page)));
            output.values.add(extent);
            offsets.addToPage_locations(new PageLocation(extent.start(), extent.length(), firstRow));
            firstRow += pages.pageRows.get(page);
        }
        ColumnMetaData meta = new ColumnMetaData(
                ParquetTypes.physical(ParquetTypes.leaf(output.column.type())),
                Stream.of(Encoding.RLE, pages.encoding, dictionary.length() > 0 ? Encoding.PLAIN : Encoding.RLE)
                        .distinct()
                        .toList(),
                ParquetTypes.path(output.column),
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
        return chunk;
    }

    private void writePageIndex() {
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

    private void writeDictionary(BlockStream content, Output output) {
        if (output.column.type().layout() == Layout.CODED) {
            try (Arena arena = new Arena()) {
                Vec dictionary = content.builder(output.column, arena).build().dictionary();
                output.values.set(0, append(PackedBlocks.pack(dictionary, Pages.ZSTD, new Buffer(arena))));
            }
        }
    }

    private FileMetaData footer() {
        List<Column> columns = shape.columns();
        String types = columns.stream().map(column -> column.type().qName()).collect(Collectors.joining(","));
        return new FileMetaData(
                        2,
                        ParquetTypes.schema(columns),
                        rowGroups.stream().mapToLong(RowGroup::getNum_rows).sum(),
                        rowGroups)
                .setColumn_orders(Collections.nCopies(columns.size(), ColumnOrder.TYPE_ORDER(new TypeDefinedOrder())))
                .setKey_value_metadata(List.of(
                        new KeyValue("varve.format").setValue(Integer.toString(Envelope.FORMAT_VERSION)),
                        new KeyValue("varve.segment").setValue(id.toString()),
                        new KeyValue("varve.types").setValue(types)))
                .setCreated_by("varve version " + Envelope.FORMAT_VERSION + ".0.0");
    }

    private Extent append(ByteBuffer bytes) {
        Extent extent = new Extent(position, bytes.remaining(), Envelope.checksum(bytes));
        checksum.update(bytes.duplicate());
        out.accept(bytes.duplicate());
        position = extent.end();
        return extent;
    }
}
