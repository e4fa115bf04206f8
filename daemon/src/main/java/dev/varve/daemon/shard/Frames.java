package dev.varve.daemon.shard;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.pipeline.Block;
import dev.varve.query.Answer;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuffers;
import dev.varve.vector.VecBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A daemon's reply to a {@link Question}. Blocks cross as they lie in memory, with symbols spelt out. A reply says where it ends,
 * so one that is cut short cannot pass for whole, and a failure can follow some rows.
 *
 * <pre>
 * reply   = [columns {block}] (end | failure)
 * frame   = length:int32 | kind:int8 | fields
 * columns = 'C' | list(name | type) | list(name of a column of the table's order)
 * block   = 'B' | list(rows:int32 | nulls:int32) | list(length:int32), and after the frame the buffers of those lengths
 * end     = 'Z'
 * failure = 'F' | status:int32 | cause
 * </pre>
 */
public final class Frames {
    private static final int COLUMNS = 'C';
    private static final int BLOCK = 'B';
    private static final int END = 'Z';
    private static final int FAILURE = 'F';
    private static final int MOST_FRAME_BYTES = 16 << 20;
    private static final int COPY_BYTES = 64 << 10;

    private Frames() {}

    /** How a part's rows are laid out and ordered. */
    public record Head(List<Column> columns, List<String> order) {
        @Override
        public String toString() {
            return Column.describe(columns) + (order.isEmpty() ? "" : " in the order of " + String.join(", ", order));
        }
    }

    /** The bytes of a reply. */
    public interface Input {
        /** Fills what remains of the buffer. */
        void read(ByteBuffer into) throws IOException;

        /** What to throw for a failure that the daemon reports. */
        RuntimeException refused(int status, String cause);
    }

    public static void write(Answer answer, List<String> order, OutputStream out) throws IOException {
        Encoder head = new Encoder().int8(COLUMNS);
        head.list(
                answer.columns(),
                column -> head.text(column.name()).text(column.type().qName()));
        write(head.list(order, head::text), out);
        byte[] copy = new byte[COPY_BYTES];
        answer.forEach(block -> write(block, copy, out));
        write(new Encoder().int8(END), out);
    }

    public static void writeFailure(int status, String cause, OutputStream out) throws IOException {
        write(new Encoder().int8(FAILURE).int32(status).text(cause), out);
    }

    public static Head readHead(Input in) throws IOException {
        Decoder frame = next(in, COLUMNS).orElseThrow(() -> new IOException("its reply has no columns"));
        return new Head(frame.list(() -> new Column(0, frame.text(), frame.type())), frame.list(frame::text));
    }

    /** Null after the last. */
    public static @Nullable Block readBlock(Input in, List<Column> columns) throws IOException {
        Decoder frame = next(in, BLOCK).orElse(null);
        if (frame == null) {
            return null;
        }
        Iterator<VecBuffers.Node> nodes = frame.list(() -> new VecBuffers.Node(frame.int32(), frame.int32()))
                .iterator();
        try (Arena arena = new Arena()) {
            List<ByteBuffer> buffers = new ArrayList<>();
            for (int length : frame.list(frame::int32)) {
                ByteBuffer buffer = Buffer.slice(arena.allocate(length), 0, length);
                in.read(buffer.duplicate());
                buffers.add(buffer);
            }
            Iterator<ByteBuffer> inOrder = buffers.iterator();
            Vec[] vecs = columns.stream()
                    .map(column -> column.type().layout() == Layout.CODED ? ColumnType.STRING : column.type())
                    .map(type -> VecBuffers.assemble(type, nodes, inOrder, null))
                    .toArray(Vec[]::new);
            arena.retain();
            return new Block(vecs, arena);
        }
    }

    private static void write(Block block, byte[] copy, OutputStream out) throws IOException {
        List<VecBuffers.Node> nodes = new ArrayList<>();
        List<ByteBuffer> buffers = new ArrayList<>();
        try (Arena text = new Arena()) {
            for (Vec vec : block.vecs()) {
                VecBuffers.flatten(vec.isCoded() ? VecBuilder.spelt(vec, text) : vec, nodes, buffers);
            }
            Encoder frame = new Encoder().int8(BLOCK);
            frame.list(nodes, node -> frame.int32(node.rows()).int32(node.nulls()));
            write(frame.list(buffers, buffer -> frame.int32(buffer.limit())), out);
            for (ByteBuffer buffer : buffers) {
                for (int from = 0; from < buffer.limit(); from += copy.length) {
                    int count = Math.min(copy.length, buffer.limit() - from);
                    buffer.get(from, copy, 0, count);
                    out.write(copy, 0, count);
                }
            }
        }
    }

    private static void write(Encoder frame, OutputStream out) throws IOException {
        out.write(Encoder.toArray(new Encoder().int32(frame.bytes().limit()).bytes()));
        out.write(Encoder.toArray(frame.bytes()));
    }

    /** Empty at the end. */
    private static Optional<Decoder> next(Input in, int wanted) throws IOException {
        int length = read(in, Integer.BYTES).int32();
        if (length < 1 || length > MOST_FRAME_BYTES) {
            throw new IOException("its reply is not a daemon's");
        }
        Decoder frame = read(in, length);
        int kind = frame.int8();
        if (kind == FAILURE) {
            throw in.refused(frame.int32(), frame.text());
        }
        if (kind != wanted && kind != END) {
            throw new IOException("its reply is not a daemon's");
        }
        return kind == END ? Optional.empty() : Optional.of(frame);
    }

    private static Decoder read(Input in, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        in.read(bytes);
        return new Decoder("a daemon's reply", bytes.flip());
    }
}
