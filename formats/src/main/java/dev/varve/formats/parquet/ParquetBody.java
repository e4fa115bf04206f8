package dev.varve.formats.parquet;

import dev.varve.memory.Arena;
import dev.varve.packing.PackedBlocks;
import dev.varve.segment.FileMap;
import dev.varve.segment.FileMap.Extent;
import dev.varve.segment.SegmentBody;
import dev.varve.segment.SegmentMeta;
import dev.varve.segment.Summary;
import dev.varve.type.ColumnType;
import dev.varve.vector.Coder;
import dev.varve.vector.Search;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.format.DataPageHeader;
import org.jspecify.annotations.Nullable;

/**
 * A segment that a {@link ParquetSink} wrote. Varve's own metadata says where each page is, so Parquet's footer is
 * never read. A page that is not at hand is fetched with the other wanted pages of its column in that row group, and
 * those of the next two row groups are started.
 */
public final class ParquetBody implements SegmentBody {
    private static final int GROUPS_AHEAD = 2;

    /** Dictionaries and runs are fetched in one request if they take no more than this. */
    private static final int SMALL_INDEXES = 1 << 20;

    private final ObjectBytes object;
    private final SegmentMeta meta;
    private final int groupBlocks;
    private final int blockCount;
    private final List<Extent> indexes;

    public ParquetBody(ObjectBytes object, Summary summary) {
        this.object = object;
        this.meta =
                SegmentMeta.decode(object.name(), bytes(summary.meta(), List.of(summary.meta())), summary.checksum());
        this.groupBlocks = meta.groupBlocks();
        this.blockCount = meta.blockStarts().size() - 1;
        this.indexes = Stream.concat(
                        meta.columns().stream()
                                .map(column -> column.values().extents().get(0)),
                        Stream.ofNullable(meta.runs())
                                .map(runs -> runs.extents().get(1)))
                .filter(extent -> extent.length() > 0)
                .toList();
    }

    @Override
    public SegmentMeta meta() {
        return meta;
    }

    @Override
    public boolean decodes() {
        return true;
    }

    @Override
    public ByteBuffer index(FileMap file, int extent) {
        List<Extent> all = file.extents();
        if (file.equals(meta.runs())) {
            return withOtherIndexes(all.get(extent));
        }
        int first = 1 + (extent - 1) / groupBlocks * groupBlocks;
        return bytes(all.get(extent), all.subList(first, Math.min(all.size(), first + groupBlocks)));
    }

    @Override
    public Vec dictionary(SegmentMeta.StoredColumn column, Arena arena) {
        return PackedBlocks.unpack(
                withOtherIndexes(column.values().extents().get(0)), Pages.ZSTD, ColumnType.STRING, null, arena);
    }

    @Override
    public Vec block(
            SegmentMeta.StoredColumn column, int block, @Nullable Vec dictionary, IntPredicate wanted, Arena arena) {
        int group = block / groupBlocks;
        boolean entersGroup = IntStream.range(group * groupBlocks, block).noneMatch(wanted);
        for (int ahead = 1; entersGroup && ahead <= GROUPS_AHEAD; ahead++) {
            object.readAhead(chunk(column, group + ahead, wanted));
        }
        List<Extent> chunk = chunk(column, group, other -> other == block || wanted.test(other));
        Pages.Page page = Pages.open(object.read(page(column, block), chunk));
        DataPageHeader header = page.header().getData_page_header();
        ByteBuffer content = page.content();
        Levels levels = Levels.read(
                content, column.type(), header.getNum_values(), column.stats().get(block));
        ColumnType type = ParquetTypes.leaf(column.type());
        int count = levels.present();
        Vec values;
        if (!type.isWord() && dictionary == null) {
            values = PageValues.readPlainBytes(content, count, type, arena);
        } else {
            long[] raw = count == 0
                    ? new long[0]
                    : switch (header.getEncoding()) {
                        case RLE_DICTIONARY ->
                            ChunkDictionary.decode(
                                    content, count, entries(object.read(chunk.get(0), chunk), type, dictionary));
                        case DELTA_BINARY_PACKED -> PageValues.readDeltas(content, count);
                        default -> PageValues.readPlain(content, count, type);
                    };
            values = PageValues.toVec(raw, type, dictionary, arena);
        }
        return levels.spread(
                values,
                () -> dictionary == null
                        ? VecBuilder.of(column.type(), arena)
                        : VecBuilder.coded(type, Coder.unchanged(dictionary), arena));
    }

    @Override
    public void readAhead(List<SegmentMeta.StoredColumn> columns, int block, IntPredicate wanted) {
        object.readAhead(columns.stream()
                .flatMap(column -> chunk(column, block / groupBlocks, wanted).stream())
                .distinct()
                .sorted(Comparator.comparingLong(Extent::start))
                .toList());
    }

    @Override
    public void close() {}

    /** A dictionary page's raw values, or for a coded column the segment's code for each of its entries. */
    private static long[] entries(byte[] framed, ColumnType type, @Nullable Vec dictionary) {
        Pages.Page page = Pages.open(framed);
        int count = page.header().getDictionary_page_header().getNum_values();
        if (dictionary == null) {
            return PageValues.readPlain(page.content(), count, type);
        }
        try (Arena arena = new Arena()) {
            Vec text = PageValues.readPlainBytes(page.content(), count, type, arena);
            return IntStream.range(0, count)
                    .mapToLong(entry ->
                            Search.first(0, dictionary.rows(), code -> dictionary.compare(code, text, entry) >= 0))
                    .toArray();
        }
    }

    private Extent page(SegmentMeta.StoredColumn column, int block) {
        return column.values().extents().get(2 + block + block / groupBlocks);
    }

    /** The dictionary page, if there is one, and the wanted pages of a row group. Nothing if none is wanted. */
    private List<Extent> chunk(SegmentMeta.StoredColumn column, int group, IntPredicate wanted) {
        List<Extent> pages = IntStream.range(group * groupBlocks, Math.min(blockCount, (group + 1) * groupBlocks))
                .filter(wanted)
                .mapToObj(block -> page(column, block))
                .toList();
        return pages.isEmpty()
                ? pages
                : Stream.concat(Stream.of(column.values().extents().get(1 + group * (groupBlocks + 1))), pages.stream())
                        .filter(extent -> extent.length() > 0)
                        .toList();
    }

    private ByteBuffer withOtherIndexes(Extent extent) {
        boolean small = indexes.stream().mapToLong(Extent::length).sum() <= SMALL_INDEXES;
        return bytes(extent, small ? indexes : List.of(extent));
    }

    private ByteBuffer bytes(Extent extent, List<Extent> nearby) {
        return ByteBuffer.wrap(object.read(extent, nearby)).order(ByteOrder.LITTLE_ENDIAN);
    }
}
