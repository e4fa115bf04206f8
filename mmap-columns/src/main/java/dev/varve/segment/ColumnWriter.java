package dev.varve.segment;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.varve.disk.Appender;
import dev.varve.disk.Encoder;
import dev.varve.disk.Envelope;
import dev.varve.disk.Folders;
import dev.varve.type.ArrowTypes;
import dev.varve.vector.Column;
import dev.varve.vector.Stats;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.arrow.vector.ipc.message.ArrowBlock;
import org.apache.arrow.vector.ipc.message.ArrowFooter;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Writes one column of a segment: an Arrow IPC file of one field and, for an indexed column, a file of Bloom filters.
 *
 * <pre>
 * extent 0      "ARROW1\0\0" | schema, whose metadata names the format version, the segment and the column's id
 * extent 1      the dictionary batch; empty unless the column is coded
 * extent 2 + b  the record batch of block b
 * last extent   end of stream | footer | the footer's length (int32) | "ARROW1"
 * </pre>
 */
final class ColumnWriter {
    static final long DICTIONARY_ID = 0;
    static final int DICTIONARY_EXTENT = 1;
    static final int FIRST_BLOCK_EXTENT = 2;

    private static final String MAGIC = "ARROW1";

    private final Column column;
    private final Schema schema;
    private final ExtentWriter file;
    private final List<ArrowBlock> dictionaries = new ArrayList<>();
    private final List<ArrowBlock> batches = new ArrayList<>();
    private final List<Stats> stats = new ArrayList<>();
    private final @Nullable ExtentWriter filters;

    /** Takes an empty vector of the column for its dictionary. The files stay the caller's to close. */
    ColumnWriter(SegmentId segment, Column column, Vec empty, ExtentWriter file, @Nullable ExtentWriter filters) {
        this.column = column;
        this.schema = schema(segment, column, empty);
        this.file = file;
        this.filters = filters;
        file.extent(List.of(magic(), Appender.padding(MAGIC.length()), IpcMessages.schema(schema)));
        if (empty.isCoded()) {
            write(IpcMessages.dictionaryBatch(empty.dictionary()), dictionaries);
        } else {
            file.extent(List.of());
        }
        if (filters != null) {
            filters.extent(List.of(indexHeader(segment, column)));
        }
    }

    static String fileName(Column column, String extension) {
        return column.id() + "-" + Folders.label(column.name()) + "." + extension;
    }

    static ByteBuffer indexHeader(SegmentId segment, Column column) {
        return Envelope.INDEX.seal(out -> {
            segment.encode(out);
            out.int64(column.id());
        });
    }

    void block(Vec vec) {
        write(IpcMessages.recordBatch(vec), batches);
        stats.add(Stats.of(vec));
        if (filters != null) {
            filters.extent(List.of(BloomFilter.of(vec)));
        }
    }

    SegmentMeta.StoredColumn end() {
        FlatBufferBuilder builder = new FlatBufferBuilder();
        builder.finish(new ArrowFooter(schema, dictionaries, batches).writeTo(builder));
        ByteBuffer footer = builder.dataBuffer();
        file.extent(List.of(
                IpcMessages.endOfStream(),
                footer,
                new Encoder().int32(footer.remaining()).bytes(),
                magic()));
        return new SegmentMeta.StoredColumn(
                column.id(), column.type(), file.end(), List.copyOf(stats), filters == null ? null : filters.end());
    }

    private void write(IpcMessages.Framed message, List<ArrowBlock> index) {
        index.add(message.at(file.position()));
        file.extent(message.pieces());
    }

    private static ByteBuffer magic() {
        return ByteBuffer.wrap(MAGIC.getBytes(UTF_8));
    }

    private static Schema schema(SegmentId segment, Column column, Vec empty) {
        Field field = ArrowTypes.field(column.name(), column.type());
        if (empty.isCoded()) {
            ArrowType.Int codes = new ArrowType.Int(empty.width() * Byte.SIZE, true);
            DictionaryEncoding sorted = new DictionaryEncoding(DICTIONARY_ID, true, codes);
            field = new Field(column.name(), new FieldType(true, field.getType(), sorted, field.getMetadata()), null);
        }
        Map<String, String> metadata = new TreeMap<>();
        metadata.put("varve.format", Integer.toString(Envelope.FORMAT_VERSION));
        metadata.put("varve.segment", segment.toString());
        metadata.put("varve.column", Integer.toString(column.id()));
        return new Schema(List.of(field), metadata);
    }
}
