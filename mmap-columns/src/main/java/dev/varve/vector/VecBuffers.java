package dev.varve.vector;

import static java.util.Objects.requireNonNull;

import dev.varve.memory.Buffer;
import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a {@link Vec} apart into Arrow's field nodes and buffers, and puts it together again. Nothing is copied. */
public final class VecBuffers {
    private VecBuffers() {}

    /** Arrow's description of one level of a column. */
    public record Node(int rows, int nulls) {}

    /** Adds the nodes and the buffers, each cut to its used length. A dictionary is not included. */
    public static void flatten(Vec vec, List<Node> nodes, List<ByteBuffer> buffers) {
        int rows = vec.rows();
        int nulls = vec.nullCount();
        nodes.add(new Node(rows, nulls));
        buffers.add(nulls == 0 ? head(Buffer.EMPTY, 0) : head(requireNonNull(vec.validity()), Bits.bytesFor(rows)));
        switch (vec.type().layout()) {
            case BITS -> buffers.add(head(vec.values(), Bits.bytesFor(rows)));
            case FIXED, CODED -> buffers.add(head(vec.values(), rows * vec.width()));
            case VARIABLE -> {
                buffers.add(head(vec.offsets(), (rows + 1) * Integer.BYTES));
                buffers.add(head(vec.values(), vec.offset(rows)));
            }
            case LIST -> {
                buffers.add(head(vec.offsets(), (rows + 1) * Integer.BYTES));
                flatten(vec.elements(), nodes, buffers);
            }
        }
    }

    /** The inverse of {@link #flatten}. Coded types need their dictionary. */
    public static Vec assemble(
            ColumnType type, Iterator<Node> nodes, Iterator<ByteBuffer> buffers, @Nullable Vec dictionary) {
        Node node = nodes.next();
        int rows = node.rows();
        ByteBuffer bits = buffers.next();
        ByteBuffer validity = node.nulls() == 0 ? null : bits;
        ByteBuffer first = buffers.next();
        return switch (type.layout()) {
            case BITS, FIXED -> Vec.fixed(type, rows, validity, first);
            case CODED -> Vec.coded(type, rows, validity, first, first.limit() / rows, requireNonNull(dictionary));
            case VARIABLE -> Vec.variable(type, rows, validity, first, buffers.next());
            case LIST -> Vec.list(type, rows, validity, first, assemble(Vec.elementType(type), nodes, buffers, null));
        };
    }

    private static ByteBuffer head(ByteBuffer buffer, int length) {
        return Buffer.slice(buffer, 0, length);
    }
}
