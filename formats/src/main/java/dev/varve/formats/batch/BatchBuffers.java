package dev.varve.formats.batch;

import dev.varve.formats.text.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;

/** The off-heap buffers of a record batch, gathered in Arrow's order: column by column, parents before children. */
final class BatchBuffers implements AutoCloseable {
    private final BufferAllocator allocator;
    private final List<ArrowFieldNode> nodes = new ArrayList<>();
    private final List<ArrowBuf> buffers = new ArrayList<>();

    BatchBuffers(BufferAllocator allocator) {
        this.allocator = allocator;
    }

    void startColumn(int rows, int nulls) {
        nodes.add(new ArrowFieldNode(rows, nulls));
    }

    void add(Bytes bytes) {
        add(bytes.array(), bytes.size());
    }

    void addBits(BitSet bits, int count) {
        int size = (count + 7) / 8;
        add(Arrays.copyOf(bits.toByteArray(), size), size);
    }

    /** A batch with its own references to the buffers, which outlives this object. */
    ArrowRecordBatch toBatch(int rows) {
        return new ArrowRecordBatch(rows, nodes, buffers);
    }

    @Override
    public void close() {
        buffers.forEach(ArrowBuf::close);
    }

    private void add(byte[] bytes, int size) {
        ArrowBuf buffer = allocator.buffer(size);
        buffers.add(buffer);
        buffer.writeBytes(bytes, 0, size);
    }
}
