package dev.varve.formats.ipc;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseLargeVariableWidthVector;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.BaseVariableWidthViewVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.NullVector;
import org.apache.arrow.vector.TypeLayout;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;

/**
 * Loads vectors from buffers that may not fit them. Arrow's loader would grow a vector to whatever length it claims.
 */
final class Vectors {
    private Vectors() {}

    static void load(ArrowRecordBatch batch, List<FieldVector> vectors) {
        Iterator<ArrowFieldNode> nodes = batch.getNodes().iterator();
        Iterator<ArrowBuf> buffers = batch.getBuffers().iterator();
        Iterator<Long> variadic = batch.getVariadicBufferCounts().iterator();
        for (FieldVector vector : vectors) {
            load(vector, nodes, buffers, variadic);
            Frame.require(vector.getValueCount() == batch.getLength(), "a batch and its columns differ in length");
        }
        Frame.require(!nodes.hasNext() && !buffers.hasNext(), "a batch has more columns than the schema");
    }

    /** Throws unless every row lies within the vector's buffers. */
    static void check(FieldVector given) {
        FieldVector vector =
                given instanceof ExtensionTypeVector<?> extension ? extension.getUnderlyingVector() : given;
        int rows = vector.getValueCount();
        if (rows == 0 || vector instanceof NullVector) {
            return;
        }
        Frame.require(vector.getValidityBuffer().capacity() * Byte.SIZE >= rows, "a column is shorter than it claims");
        vector.getChildrenFromFields().forEach(Vectors::check);
        if (vector instanceof BaseFixedWidthVector fixed) {
            long bits = fixed instanceof BitVector ? 1 : (long) fixed.getTypeWidth() * Byte.SIZE;
            Frame.require(
                    bits > 0 && fixed.getDataBuffer().capacity() * Byte.SIZE / bits >= rows,
                    "a column is shorter than it claims");
        } else if (vector instanceof BaseVariableWidthVector || vector instanceof BaseLargeVariableWidthVector) {
            checkOffsets(vector, vector.getDataBuffer().capacity());
        } else if (vector instanceof ListVector || vector instanceof LargeListVector) {
            checkOffsets(vector, vector.getChildrenFromFields().get(0).getValueCount());
        } else if (vector instanceof FixedSizeListVector list) {
            Frame.require(
                    list.getListSize() >= 0
                            && (long) rows * list.getListSize()
                                    <= list.getDataVector().getValueCount(),
                    "a column is shorter than it claims");
        } else if (vector instanceof BaseVariableWidthViewVector views) {
            checkViews(views);
        }
    }

    private static void load(
            FieldVector vector, Iterator<ArrowFieldNode> nodes, Iterator<ArrowBuf> buffers, Iterator<Long> variadic) {
        long count = TypeLayout.getTypeBufferCount(vector.getField().getType())
                + (vector instanceof BaseVariableWidthViewVector ? variadic.next() : 0);
        vector.loadFieldBuffers(
                nodes.next(), Stream.generate(buffers::next).limit(count).toList());
        vector.getChildrenFromFields().forEach(child -> load(child, nodes, buffers, variadic));
    }

    private static void checkOffsets(FieldVector vector, long end) {
        boolean wide = vector instanceof BaseLargeVariableWidthVector || vector instanceof LargeListVector;
        int count = vector.getValueCount() + 1;
        int bytes = Math.multiplyExact(count, wide ? Long.BYTES : Integer.BYTES);
        Frame.require(bytes <= vector.getOffsetBuffer().capacity(), "a column is shorter than it claims");
        ByteBuffer offsets = vector.getOffsetBuffer().nioBuffer(0, bytes).order(ByteOrder.LITTLE_ENDIAN);
        long last = 0;
        for (int row = 0; row < count; row++) {
            long offset = wide ? offsets.getLong(row << 3) : offsets.getInt(row << 2);
            Frame.require(offset >= last && offset <= end, "a column's offsets do not fit its values");
            last = offset;
        }
    }

    private static void checkViews(BaseVariableWidthViewVector views) {
        for (int row = 0; row < views.getValueCount(); row++) {
            long at = (long) row * BaseVariableWidthViewVector.ELEMENT_SIZE;
            int length = views.isNull(row) ? 0 : views.getDataBuffer().getInt(at);
            Frame.require(length >= 0, "a column's offsets do not fit its values");
            if (length > BaseVariableWidthViewVector.INLINE_SIZE) {
                ArrowBuf data = views.getDataBuffers().get(views.getDataBuffer().getInt(at + 8));
                Objects.checkFromIndexSize(views.getDataBuffer().getInt(at + 12), length, data.capacity());
            }
        }
    }
}
