package dev.varve.segment;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.varve.disk.Appender;
import dev.varve.memory.Buffer;
import dev.varve.type.ColumnType;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuffers;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.vector.ipc.message.ArrowBlock;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Arrow IPC messages, made from and read as {@link Vec}s without copying their buffers.
 *
 * <pre>
 * 0xFFFFFFFF | length of the flatbuffer (int32) | Message flatbuffer | buffers, each padded to 8 bytes
 * </pre>
 */
final class IpcMessages {
    private static final int PREFIX_BYTES = 8;
    private static final int CONTINUATION = -1;

    private IpcMessages() {}

    /** A message in pieces, of which the first is all that comes before the body. */
    record Framed(List<ByteBuffer> pieces, long bodyBytes) {
        ArrowBlock at(long offset) {
            return new ArrowBlock(offset, pieces.get(0).remaining(), bodyBytes);
        }
    }

    static ByteBuffer schema(Schema schema) {
        return frame(MessageSerializer.serializeMetadata(schema, IpcOption.DEFAULT));
    }

    static ByteBuffer endOfStream() {
        return frame(ByteBuffer.allocate(0));
    }

    static Framed recordBatch(Vec vec) {
        return message(vec, MessageHeader.RecordBatch);
    }

    static Framed dictionaryBatch(Vec dictionary) {
        return message(dictionary, MessageHeader.DictionaryBatch);
    }

    /** Reads either kind of batch, from bytes that have passed their checksum. */
    static Vec read(ByteBuffer framed, ColumnType type, @Nullable Vec dictionary) {
        int length = framed.getInt(Integer.BYTES);
        Message message = Message.getRootAsMessage(Buffer.slice(framed, PREFIX_BYTES, length));
        RecordBatch batch = message.headerType() == MessageHeader.DictionaryBatch
                ? ((DictionaryBatch) message.header(new DictionaryBatch())).data()
                : (RecordBatch) message.header(new RecordBatch());
        Iterator<VecBuffers.Node> nodes = IntStream.range(0, batch.nodesLength())
                .mapToObj(batch::nodes)
                .map(node -> new VecBuffers.Node((int) node.length(), (int) node.nullCount()))
                .iterator();
        Iterator<ByteBuffer> buffers = IntStream.range(0, batch.buffersLength())
                .mapToObj(batch::buffers)
                .map(buffer ->
                        Buffer.slice(framed, PREFIX_BYTES + length + (int) buffer.offset(), (int) buffer.length()))
                .iterator();
        return VecBuffers.assemble(type, nodes, buffers, dictionary);
    }

    private static Framed message(Vec vec, byte kind) {
        List<VecBuffers.Node> nodes = new ArrayList<>();
        List<ByteBuffer> buffers = new ArrayList<>();
        VecBuffers.flatten(vec, nodes, buffers);
        List<ByteBuffer> pieces = new ArrayList<>();
        long[] offsets = new long[buffers.size() + 1];
        for (int b = 0; b < buffers.size(); b++) {
            ByteBuffer padding = Appender.padding(buffers.get(b).limit());
            pieces.add(buffers.get(b));
            pieces.add(padding);
            offsets[b + 1] = offsets[b] + buffers.get(b).limit() + padding.limit();
        }
        long bodyBytes = offsets[buffers.size()];

        // A flatbuffer's vectors are built from their last element to their first.
        FlatBufferBuilder builder = new FlatBufferBuilder(256);
        RecordBatch.startNodesVector(builder, nodes.size());
        for (int n = nodes.size() - 1; n >= 0; n--) {
            FieldNode.createFieldNode(builder, nodes.get(n).rows(), nodes.get(n).nulls());
        }
        int nodeVector = builder.endVector();
        RecordBatch.startBuffersVector(builder, buffers.size());
        for (int b = buffers.size() - 1; b >= 0; b--) {
            org.apache.arrow.flatbuf.Buffer.createBuffer(
                    builder, offsets[b], buffers.get(b).limit());
        }
        int bufferVector = builder.endVector();
        int header = RecordBatch.createRecordBatch(builder, vec.rows(), nodeVector, bufferVector, 0, 0);
        if (kind == MessageHeader.DictionaryBatch) {
            header = DictionaryBatch.createDictionaryBatch(builder, ArrowColumnFile.DICTIONARY_ID, header, false);
        }
        builder.finish(Message.createMessage(builder, MetadataVersion.V5, kind, header, bodyBytes, 0));
        pieces.add(0, frame(builder.dataBuffer()));
        return new Framed(pieces, bodyBytes);
    }

    private static ByteBuffer frame(ByteBuffer flatbuffer) {
        int padded = (flatbuffer.remaining() + 7) & ~7;
        return ByteBuffer.allocate(PREFIX_BYTES + padded)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(CONTINUATION)
                .putInt(padded)
                .put(flatbuffer)
                .clear();
    }
}
