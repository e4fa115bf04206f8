package dev.varve.formats.parquet;

import dev.varve.formats.parquet.encoding.DeltaWriter;
import dev.varve.formats.text.Bytes;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.jspecify.annotations.Nullable;

/**
 * One column of one row group, encoded: a page for each block, after a dictionary page if that pays. Without one,
 * integers and times are delta-encoded, and the rest is plain.
 */
final class ColumnPages {
    private static final int MOST_NUMBERS_IN_DICTIONARY = 1 << 16;
    private static final int LEAST_REPEATS = 4;

    /** Numbers that start with this many distinct ones are taken to have too many, and the rest are not tried. */
    private static final int SAMPLE = 4096;

    final byte[] dictionaryPage;
    final List<byte[]> pages = new ArrayList<>();
    final List<Integer> pageRows = new ArrayList<>();
    final Encoding encoding;
    final Bounds bounds;
    long values;
    long plainBytes;

    ColumnPages(List<Vec> blocks, List<Stats> stats, Arena arena) {
        ColumnType type = ParquetTypes.leaf(blocks.get(0).type());
        List<Vec> leaves = blocks.stream()
                .map(block -> block.type() == type ? block : block.elements())
                .toList();
        boolean hasWords = type.isWord() || type.layout() == Layout.CODED;
        long[] raw =
                new long[hasWords ? leaves.stream().mapToInt(Vec::rows).max().orElseThrow() : 0];
        int count =
                leaves.stream().mapToInt(leaf -> leaf.rows() - leaf.nullCount()).sum();
        boolean mayShrink = hasWords && type != ColumnType.BOOLEAN && count > 0;
        ChunkDictionary dictionary = mayShrink ? dictionaryOf(leaves, count, raw) : null;
        encoding = dictionary != null
                ? Encoding.RLE_DICTIONARY
                : mayShrink && !type.isFloating() ? Encoding.DELTA_BINARY_PACKED : Encoding.PLAIN;
        Bytes content = new Bytes();
        Pages.Framer framer = new Pages.Framer(dictionary == null && hasWords ? Pages.QUICK_ZSTD : Pages.ZSTD);
        dictionaryPage = dictionary == null ? new byte[0] : dictionaryPage(dictionary.entries(), leaves.get(0), framer);
        for (int page = 0; page < blocks.size(); page++) {
            Vec leaf = leaves.get(page);
            content.clear();
            int levels = Levels.write(blocks.get(page), content);
            if (dictionary != null) {
                dictionary.encode(page, content);
            } else if (encoding == Encoding.DELTA_BINARY_PACKED) {
                DeltaWriter.write(
                        raw, PageValues.present(leaf, raw), ParquetTypes.plainWidth(type) * Byte.SIZE, content);
            } else if (type.isWord()) {
                PageValues.plain(raw, PageValues.present(leaf, raw), type, content);
            } else {
                PageValues.plainBytes(leaf, IntStream.range(0, leaf.rows()), content);
            }
            PageHeader header = new PageHeader(PageType.DATA_PAGE, 0, 0);
            header.setData_page_header(new DataPageHeader(levels, encoding, Encoding.RLE, Encoding.RLE));
            pages.add(frame(header, content, framer));
            pageRows.add(blocks.get(page).rows());
            values += levels;
        }
        bounds = Bounds.of(blocks, stats, arena);
    }

    private static @Nullable ChunkDictionary dictionaryOf(List<Vec> leaves, int count, long[] raw) {
        boolean coded = leaves.get(0).isCoded();
        if (!coded
                && PageValues.present(leaves.get(0), raw) >= SAMPLE
                && !new ChunkDictionary(SAMPLE - 1).add(raw, SAMPLE)) {
            return null;
        }
        ChunkDictionary dictionary =
                new ChunkDictionary(coded ? count : Math.min(MOST_NUMBERS_IN_DICTIONARY, count / LEAST_REPEATS));
        return leaves.stream().allMatch(leaf -> dictionary.add(raw, PageValues.present(leaf, raw))) ? dictionary : null;
    }

    private byte[] dictionaryPage(long[] entries, Vec leaf, Pages.Framer framer) {
        Bytes plain = new Bytes();
        if (leaf.isCoded()) {
            PageValues.plainBytes(leaf.dictionary(), Arrays.stream(entries).mapToInt(code -> (int) code), plain);
        } else {
            PageValues.plain(entries, entries.length, leaf.type(), plain);
        }
        PageHeader header = new PageHeader(PageType.DICTIONARY_PAGE, 0, 0);
        return frame(
                header.setDictionary_page_header(new DictionaryPageHeader(entries.length, Encoding.PLAIN)),
                plain,
                framer);
    }

    private byte[] frame(PageHeader header, Bytes plain, Pages.Framer framer) {
        byte[] framed = framer.frame(header, plain);
        plainBytes += (long) framed.length - header.getCompressed_page_size() + plain.size();
        return framed;
    }
}
