package dev.varve.arrow;

import dev.varve.memory.Arena;
import dev.varve.memory.Native;
import dev.varve.memory.Shared;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuffers;
import dev.varve.vector.VecBuilder;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.ForeignAllocation;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;

/** Lends blocks to Arrow without copying them. */
public final class ArrowExport {
    private ArrowExport() {}

    /**
     * A record batch over the vectors' own memory, which keeps {@code owner} open until Arrow has released every
     * buffer. Coded columns are spelt out as plain text, in memory of their own.
     */
    public static ArrowRecordBatch lend(Vec[] block, Shared owner, BufferAllocator allocator) {
        List<ArrowFieldNode> nodes = new ArrayList<>();
        List<ArrowBuf> buffers = new ArrayList<>();
        try (Arena text = new Arena()) {
            for (Vec vec : block) {
                List<VecBuffers.Node> itsNodes = new ArrayList<>();
                List<ByteBuffer> itsBuffers = new ArrayList<>();
                VecBuffers.flatten(vec.isCoded() ? VecBuilder.spelt(vec, text) : vec, itsNodes, itsBuffers);
                itsNodes.forEach(node -> nodes.add(new ArrowFieldNode(node.rows(), node.nulls())));
                itsBuffers.forEach(bytes -> buffers.add(wrap(bytes, vec.isCoded() ? text : owner, allocator)));
            }
            return new ArrowRecordBatch(block[0].rows(), nodes, buffers);
        } finally {
            buffers.forEach(ArrowBuf::close);
        }
    }

    private static ArrowBuf wrap(ByteBuffer bytes, Shared owner, BufferAllocator allocator) {
        if (bytes.limit() == 0) {
            return allocator.getEmpty();
        }
        owner.retain();
        ArrowBuf buffer = allocator.wrapForeignAllocation(new ForeignAllocation(bytes.limit(), Native.address(bytes)) {
            @Override
            protected void release0() {
                owner.close();
            }
        });
        return buffer.writerIndex(bytes.limit());
    }
}
