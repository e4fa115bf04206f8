package dev.varve.segment;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.varve.disk.Appender;
import dev.varve.disk.Encoder;
import dev.varve.disk.Envelope;
import dev.varve.type.ArrowTypes;
import dev.varve.vector.Column;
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

/**
 * An uncompressed column file, which is an Arrow IPC file of one field.
 *
 * <pre>
 * extent 0      "ARROW1\0\0" | schema, whose metadata names the format version, the segment and the column's id
 * extent 1      the dictionary batch; empty unless the column is coded
 * extent 2 + b  the record batch of block b
 * last extent   end of stream | footer | the footer's length (int32) | "ARROW1"
 * </pre>
 */
final class ArrowColumnFile implements ColumnFile {
    static final long DICTIONARY_ID = 0;

    private static final String MAGIC = "ARROW1";

    private final Schema schema;
    private final ExtentWriter file;
    private final List<ArrowBlock> dictionaries = new ArrayList<>();
    private final List<ArrowBlock> batches = new ArrayList<>();

    /** Takes an empty vector of the column for its dictionary. */
    ArrowColumnFile(SegmentId segment, Column column, Vec empty, ExtentWriter file) {

        this.schema = schema(segment, column, empty);
        this.file = file;

        file.extent(List.of(magic(), Appender.padding(MAGIC.length()), IpcMessages.schema(schema)));
        if (empty.isCoded()) {
            write(IpcMessages.dictionaryBatch(empty.dictionary()), dictionaries);
        } else {
            file.extent(List.of());
        }
    }

    @Override
    public void block(Vec vec) {
        write(IpcMessages.recordBatch(vec), batches);
    }

    @Override
    public FileMap end() {
        FlatBufferBuilder builder = new FlatBufferBuilder();
        builder.finish(new ArrowFooter(schema, dictionaries, batches).writeTo(builder));
        ByteBuffer footer = builder.dataBuffer();
        file.extent(List.of(
                IpcMessages.endOfStream(),
                footer,
                new Encoder().int32(footer.remaining()).bytes(),
                magic()));
        return file.end();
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
