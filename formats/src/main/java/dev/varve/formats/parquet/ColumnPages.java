package dev.varve.formats.parquet;

import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;

/**
 * One column of one row group, encoded: a page for each block, after a dictionary page if that pays. Without one,
 * integers and times are delta-encoded, and the rest is plain.
 */
final class ColumnPages {
    private static final int MOST_NUMBERS_IN_DICTIONARY = 1 << 16;
    private static final int LEAST_REPEATS = 4;

    final byte[] dictionaryPage;
    final List<byte[]> pages = new ArrayList<>();
    final List<Integer> pageRows = new ArrayList<>();
    final Encoding encoding;
    final Bounds bounds;
    long values;
    long plainBytes;

    ColumnPages(List<Vec> blocks, List<Stats> stats, Arena arena) {
        ColumnType type = ParquetTypes.leaf(blocks.get(0).type());
        boolean coded = type.layout() == Layout.CODED;
        List<Vec> leaves = blocks.stream()
                .map(block -> block.type() == type ? block : block.elements())
                .toList();
        List<long[]> raw = (coded || type.isWord())
                ? leaves.stream().map(PageValues::present).toList()
                : List.of();
        int count = raw.stream().mapToInt(page -> page.length).sum();
        int most = coded
                ? Math.min(count, leaves.get(0).dictionary().rows())
                : Math.min(MOST_NUMBERS_IN_DICTIONARY, count / LEAST_REPEATS);
        ChunkDictionary dictionary = type == ColumnType.BOOLEAN
                ? null
                : ChunkDictionary.of(raw, most).orElse(null);
        boolean isInteger = type.isWord() && !type.isFloating() && type != ColumnType.BOOLEAN && count > 0;
        encoding = dictionary != null
                ? Encoding.RLE_DICTIONARY
                : isInteger ? Encoding.DELTA_BINARY_PACKED : Encoding.PLAIN;
        dictionaryPage = dictionary == null ? new byte[0] : dictionaryPage(dictionary.entries(), leaves.get(0));
        for (int page = 0; page < blocks.size(); page++) {
            Vec leaf = leaves.get(page);
            byte[] encoded;
            if (dictionary != null) {
                encoded = dictionary.encode(raw.get(page));
            } else if (type.isWord()) {
                encoded = isInteger ? PageValues.deltas(raw.get(page), type) : PageValues.plain(raw.get(page), type);
            } else {
                encoded = PageValues.plainBytes(leaf, IntStream.range(0, leaf.rows()));
            }
            addPage(blocks.get(page), encoded);
        }
        bounds = Bounds.of(blocks, stats, arena);
    }

    private byte[] dictionaryPage(long[] entries, Vec leaf) {
        byte[] plain = leaf.isCoded()
                ? PageValues.plainBytes(
                        leaf.dictionary(), Arrays.stream(entries).mapToInt(code -> (int) code))
                : PageValues.plain(entries, leaf.type());
        PageHeader header = new PageHeader(PageType.DICTIONARY_PAGE, 0, 0);
        return frame(header.setDictionary_page_header(new DictionaryPageHeader(entries.length, Encoding.PLAIN)), plain);
    }

    private void addPage(Vec block, byte[] encoded) {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        int levels = Levels.write(block, content);
        content.writeBytes(encoded);
        PageHeader header = new PageHeader(PageType.DATA_PAGE, 0, 0);
        header.setData_page_header(new DataPageHeader(levels, encoding, Encoding.RLE, Encoding.RLE));
        pages.add(frame(header, content.toByteArray()));
        pageRows.add(block.rows());
        values += levels;
    }

    private byte[] frame(PageHeader header, byte[] plain) {
        byte[] framed = Pages.frame(header, plain);
        plainBytes += (long) framed.length - header.getCompressed_page_size() + plain.length;
        return framed;
    }
}
