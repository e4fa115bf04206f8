package dev.varve.formats.parquet.foreign;

import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.parquet.encoding.Damage;
import dev.varve.formats.parquet.encoding.Packed;
import dev.varve.formats.parquet.encoding.RunReader;
import dev.varve.formats.read.Seekable;
import dev.varve.formats.text.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.zip.CRC32;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.jspecify.annotations.Nullable;

/** Reads one column of one row group, a page at a time, into a builder. */
final class ChunkReader {
    static final int MOST_PAGE_BYTES = 1 << 30;
    private static final int MOST_HEADER_BYTES = 16 << 20;
    private static final long MOST_BATCH_BYTES = 1 << 30;

    private final FileColumn column;
    private final ColumnMetaData meta;
    private final InputStream in;
    private final Decoders decoders;
    private final Value value = new Value();
    private long leftInChunk;
    private int leftInPage;
    private @Nullable RunReader repetitions;
    private @Nullable RunReader definitions;

    /** Made when first needed, since a page of nulls may have no values at all. */
    private Decoders.@Nullable Decoder decoder;

    private Encoding encoding = Encoding.PLAIN;
    private ByteBuffer values = ByteBuffer.allocate(0);
    private int repetition;
    private int definition;
    private boolean ended;

    ChunkReader(Seekable file, FileColumn column, ColumnMetaData meta) {
        this.column = column;
        this.meta = meta;
        long start = meta.getData_page_offset();
        if (meta.getDictionary_page_offset() > 0 && meta.getDictionary_page_offset() < start) {
            start = meta.getDictionary_page_offset();
        }
        Damage.unless(meta.getType() == column.leaf().getType(), "its pages are not of its type");
        this.in = file.from(Objects.checkIndex(start, file.size()));
        this.decoders = new Decoders(column.leaf());
        this.leftInChunk = meta.getNum_values();
        advance();
    }

    boolean hasEnded() {
        return ended;
    }

    void read(int rows, ColumnBuilder into) {
        for (int row = 0; row < rows; row++) {
            Damage.unless(!ended && repetition == 0, "it has fewer rows than its row group");
            if (!column.isList()) {
                row += addScalars(rows - row, into) - 1;
            } else if (definition <= column.emptyList()) {
                if (definition < column.emptyList()) {
                    into.addNull();
                } else {
                    into.endList();
                }
                advance();
            } else {
                do {
                    addLeaf(into.elements());
                    Damage.unless(into.bytes() < MOST_BATCH_BYTES, "a few rows take more than 1 GiB");
                } while (!ended && repetition > 0);
                into.endList();
            }
            Damage.unless(into.bytes() < MOST_BATCH_BYTES, "a few rows take more than 1 GiB");
        }
    }

    /**
     * Adds the next value, and up to {@code most} in all of those that follow it without a null. Returns their number.
     */
    private int addScalars(int most, ColumnBuilder into) {
        int room = definition < column.present()
                ? 0
                : Math.min(Math.min(most - 1, leftInPage), decoders.mostAtOnce(encoding));
        int more = definitions == null ? room : definitions.skipRepeats(room);
        if (more == 0) {
            addLeaf(into);
        } else {
            decoder().addTo(into, 1 + more, column.form());
            leftInPage -= more;
            leftInChunk -= more;
            advance();
        }
        return 1 + more;
    }

    private Decoders.Decoder decoder() {
        if (decoder == null) {
            decoder = decoders.of(encoding, values);
        }
        return decoder;
    }

    private void addLeaf(ColumnBuilder into) {
        if (definition < column.present()) {
            into.addNull();
        } else {
            decoder().next(value);
            column.form().adder().accept(value, into);
        }
        advance();
    }

    private void advance() {
        ended = leftInChunk-- <= 0;
        if (!ended) {
            while (leftInPage == 0) {
                readPage();
            }
            leftInPage--;
            repetition = repetitions == null ? 0 : repetitions.next();
            definition = definitions == null ? 0 : definitions.next();
            Damage.unless(definition <= column.present(), "a value is nested deeper than its column");
        }
    }

    private void readPage() {
        PageHeader header = Thrift.read(new PageHeader(), in, MOST_HEADER_BYTES, "a page's header");
        int length = header.getUncompressed_page_size();
        Damage.unless(length >= 0 && length <= MOST_PAGE_BYTES, "a page is longer than 1 GiB");
        ByteBuffer stored = stored(header);
        decoder = null;
        switch (header.getType()) {
            case DICTIONARY_PAGE ->
                decoders.setDictionary(
                        Expansion.expand(meta.getCodec(), stored, length),
                        header.getDictionary_page_header().getNum_values());
            case DATA_PAGE -> start(header.getData_page_header(), Expansion.expand(meta.getCodec(), stored, length));
            case DATA_PAGE_V2 -> start(header.getData_page_header_v2(), stored, length);
            case INDEX_PAGE -> {}
        }
        Damage.unless(leftInPage >= 0 && leftInPage <= leftInChunk + 1, "a page has more values than its column");
    }

    private void start(DataPageHeader header, ByteBuffer page) {
        Damage.unless(
                (!column.isList() || header.getRepetition_level_encoding() == Encoding.RLE)
                        && (column.present() == 0 || header.getDefinition_level_encoding() == Encoding.RLE),
                "its levels are in an encoding that Parquet has given up");
        repetitions = levels(page, column.isList() ? page.getInt() : 0, column.isList() ? 1 : 0);
        definitions = levels(page, column.present() > 0 ? page.getInt() : 0, column.present());
        leftInPage = header.getNum_values();
        encoding = header.getEncoding();
        values = page;
    }

    private void start(DataPageHeaderV2 header, ByteBuffer stored, int length) {
        repetitions = levels(stored, header.getRepetition_levels_byte_length(), column.isList() ? 1 : 0);
        definitions = levels(stored, header.getDefinition_levels_byte_length(), column.present());
        leftInPage = header.getNum_values();
        encoding = header.getEncoding();
        Damage.unless(length >= stored.position(), "a page is shorter than its levels");
        values = Expansion.expand(
                header.isIs_compressed() ? meta.getCodec() : CompressionCodec.UNCOMPRESSED,
                stored,
                length - stored.position());
    }

    /** Null where every level is zero. */
    private static @Nullable RunReader levels(ByteBuffer page, int length, int greatest) {
        RunReader runs =
                new RunReader(Packed.take(page, length), Integer.SIZE - Integer.numberOfLeadingZeros(greatest));
        return greatest == 0 ? null : runs;
    }

    private ByteBuffer stored(PageHeader header) {
        int size = header.getCompressed_page_size();
        Damage.unless(size >= 0 && size <= MOST_PAGE_BYTES, "a page is longer than 1 GiB");
        byte[] bytes;
        try {
            bytes = Bytes.read(in, size);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Damage.unless(bytes.length == size, "the file ends within a page");
        if (header.isSetCrc()) {
            CRC32 crc = new CRC32();
            crc.update(bytes);
            Damage.unless((int) crc.getValue() == header.getCrc(), "a page fails its checksum");
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
