package dev.varve.formats.batch;

import dev.varve.formats.text.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorLoader;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.types.pojo.Field;

/** The off-heap buffers of one vector, gathered in Arrow's order: parents before children. */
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

    /** A vector with its own references to the buffers, which outlives this object. */
    FieldVector toVector(Field field, int rows) {
        FieldVector vector = field.createVector(allocator);
        try (ArrowRecordBatch batch = new ArrowRecordBatch(rows, nodes, buffers)) {
            new VectorLoader(new VectorSchemaRoot(List.of(field), List.of(vector), 0)).load(batch);
        }
        return vector;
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
