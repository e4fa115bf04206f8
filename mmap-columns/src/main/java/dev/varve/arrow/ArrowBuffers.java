package dev.varve.arrow;

import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.arrow.memory.ArrowBuf;

/** Views of the memory behind Arrow vectors. */
final class ArrowBuffers {
    private ArrowBuffers() {}

    static ByteBuffer view(ArrowBuf buffer, long from, long length) {
        if (length < 0 || length > Arena.MAX_BYTES || from < 0 || from + length > buffer.capacity()) {
            throw new Misfit("the vector's offsets or length do not fit its buffers");
        }
        return length == 0 ? Buffer.EMPTY : buffer.nioBuffer(from, (int) length).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** As much of a buffer as one view can hold. */
    static ByteBuffer view(ArrowBuf buffer) {
        return view(buffer, 0, Math.min(buffer.capacity(), Arena.MAX_BYTES));
    }
}
