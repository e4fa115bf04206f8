package dev.varve.formats.ipc;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.varve.formats.text.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;

/**
 * One message of an Arrow stream. Arrow's own reader allocates whatever a length says before it looks; here memory
 * grows only as bytes arrive. What is wrong is an {@link IllegalArgumentException}, or else out of bounds.
 */
record Frame(Message message, ByteBuffer body) {
    static final int MOST_METADATA_BYTES = 16 << 20;
    static final int MOST_BODY_BYTES = 1 << 30;
    private static final int CONTINUATION = -1;

    /** A column of nothing but nulls has no bytes to measure its length against. */
    private static final long ROWS_WITHOUT_BYTES = 1 << 24;

    /** Empty at the stream's end, marked or not. */
    static Optional<Frame> read(InputStream in) throws IOException {
        byte[] first = in.readNBytes(Integer.BYTES);
        if (first.length == 0) {
            return Optional.empty();
        }
        int length = littleEndian(first).getInt();
        length = length == CONTINUATION
                ? littleEndian(exactly(in, Integer.BYTES)).getInt()
                : length;
        if (length == 0) {
            return Optional.empty();
        }
        require(length > 0 && length <= MOST_METADATA_BYTES, "a message's metadata is longer than 16 MiB");
        Message message = Message.getRootAsMessage(littleEndian(exactly(in, length)));
        require(message.bodyLength() >= 0 && message.bodyLength() <= MOST_BODY_BYTES, "a batch is larger than 1 GiB");
        int bodyLength = (int) message.bodyLength();
        return Optional.of(new Frame(
                message,
                in instanceof InMemory whole ? whole.lend(bodyLength) : ByteBuffer.wrap(exactly(in, bodyLength))));
    }

    /** The batch that this message holds or is, uncompressed, for the caller to close. */
    ArrowRecordBatch batch(RecordBatch header, long mostBytes, BufferAllocator allocator) throws IOException {
        List<ArrowBuf> buffers = new ArrayList<>();
        try {
            long bytes = 0;
            for (int index = 0; index < header.buffersLength(); index++) {
                ByteBuffer content = content(header, header.buffers(index), mostBytes - bytes);
                bytes += content.remaining();
                ArrowBuf buffer = allocator.buffer(content.remaining());
                buffers.add(buffer);
                buffer.writeBytes(content.array(), content.arrayOffset() + content.position(), content.remaining());
            }
            List<ArrowFieldNode> nodes = new ArrayList<>();
            long mostRows = Math.min(Integer.MAX_VALUE, Math.max(ROWS_WITHOUT_BYTES, bytes * Byte.SIZE));
            for (int index = 0; index < header.nodesLength(); index++) {
                FieldNode node = header.nodes(index);
                require(
                        node.nullCount() >= 0 && node.nullCount() <= node.length() && node.length() <= mostRows,
                        "a column has more rows than its bytes could hold");
                nodes.add(new ArrowFieldNode(node.length(), node.nullCount()));
            }
            require(
                    !nodes.isEmpty() && header.length() == nodes.get(0).getLength(),
                    "a batch and its columns differ in length");
            List<Long> counts = IntStream.range(0, header.variadicBufferCountsLength())
                    .mapToObj(index -> {
                        long count = header.variadicBufferCounts(index);
                        require(count >= 0 && count <= buffers.size(), "a column has more buffers than its batch");
                        return count;
                    })
                    .collect(Collectors.toCollection(ArrayList::new));
            return new ArrowRecordBatch(
                    (int) header.length(), nodes, buffers, NoCompressionCodec.DEFAULT_BODY_COMPRESSION, counts, true);
        } finally {
            buffers.forEach(ArrowBuf::close);
        }
    }

    static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private ByteBuffer content(RecordBatch header, org.apache.arrow.flatbuf.Buffer extent, long room)
            throws IOException {
        Objects.checkFromIndexSize(extent.offset(), extent.length(), body.limit());
        ByteBuffer stored =
                body.slice((int) extent.offset(), (int) extent.length()).order(ByteOrder.LITTLE_ENDIAN);
        long length = header.compression() == null || !stored.hasRemaining() ? -1 : stored.getLong();
        require(
                length >= -1 && (length == -1 ? stored.remaining() : length) <= room,
                "a batch expands past its limit of size");
        if (length == -1) {
            return stored;
        }
        InputStream packed =
                new ByteArrayInputStream(stored.array(), stored.arrayOffset() + stored.position(), stored.remaining());
        try (InputStream plain = header.compression().codec() == CompressionType.ZSTD
                ? new ZstdInputStreamNoFinalizer(packed)
                : new FramedLZ4CompressorInputStream(packed)) {
            return ByteBuffer.wrap(exactly(plain, (int) length));
        } catch (IOException e) {
            throw new IllegalArgumentException("a buffer cannot be decompressed", e);
        }
    }

    private static byte[] exactly(InputStream in, int length) throws IOException {
        byte[] bytes = Bytes.read(in, length);
        require(bytes.length == length, "it ends within a message");
        return bytes;
    }

    /** A stream whose bodies need no copy. */
    static final class InMemory extends ByteArrayInputStream {
        InMemory(byte[] bytes) {
            super(bytes);
        }

        private ByteBuffer lend(int length) {
            require(length <= count - pos, "it ends within a message");
            pos += length;
            return ByteBuffer.wrap(buf).slice(pos - length, length);
        }
    }
}
