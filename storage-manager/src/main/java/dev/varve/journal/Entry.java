package dev.varve.journal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.toMap;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuffers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One change, as the payload of a journal record. Buffers are Arrow's, as they were in memory.
 *
 * <pre>
 * entry  = position (int64) | time (int64) | kind (int8) | list(source: text | its position: int64) | parts (int32) | part ...
 * part   = table (int32) | name | list(column id: int32 | name | type: text) | blocks (int32) | shapes | buffers
 * shapes = for each column: a shape for its dictionary if it is coded, then a shape for each block
 * shape  = list(rows: int32 | nulls: int32) | list(length of a buffer: int32)
 * </pre>
 *
 * A load or a delete goes straight to segments. Its entry is a marker, with one part that has no blocks.
 *
 * @param payload all of it, as it was written
 */
public record Entry(
        long position, Instant time, Kind kind, Map<String, Long> sources, List<Part> parts, ByteBuffer payload) {
    /** Stored by its place in this order. */
    public enum Kind {
        ROWS,
        LOAD,
        DELETE,
        END_OF_DAY;

        /** Whether it holds the position of a change that went straight to segments. */
        public boolean isMarker() {
            return this == LOAD || this == DELETE;
        }
    }

    /** Rows of one table. */
    public record Part(int table, String name, MemoryRows rows) {}

    public static long nanosOf(Instant time) {
        return NANOSECONDS.convert(Duration.between(Instant.EPOCH, time));
    }

    public static List<ByteBuffer> payload(long position, Instant time, List<ByteBuffer> body) {
        List<ByteBuffer> payload = new ArrayList<>(body);
        payload.add(0, new Encoder().int64(position).int64(nanosOf(time)).bytes());
        return payload;
    }

    /** All of the payload but the position and the time, which are not known until the entry's turn comes. */
    public static List<ByteBuffer> body(Kind kind, Map<String, Long> sources, List<Part> parts) {
        Encoder out = new Encoder().int8(List.of(Kind.values()).indexOf(kind));
        out.list(
                List.copyOf(sources.entrySet()),
                source -> out.text(source.getKey()).int64(source.getValue()));
        List<ByteBuffer> pieces =
                new ArrayList<>(List.of(out.int32(parts.size()).bytes()));
        parts.forEach(part -> pieces.addAll(encode(part)));
        return pieces;
    }

    /** The rows are a view of the payload. */
    public static Entry decode(Object file, ByteBuffer payload) {
        Decoder in = new Decoder(file, payload);
        long position = in.int64();
        Instant time = Instant.ofEpochSecond(0, in.int64());
        Kind kind = Kind.values()[in.int8()];
        Map<String, Long> sources = in.list(() -> Map.entry(in.text(), in.int64())).stream()
                .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
        return new Entry(
                position,
                time,
                kind,
                sources,
                Stream.generate(() -> decodePart(in)).limit(in.int32()).toList(),
                payload);
    }

    private static List<ByteBuffer> encode(Part part) {
        MemoryRows rows = part.rows();
        Encoder out = new Encoder().int32(part.table()).text(part.name());
        out.list(rows.columns(), column -> column.encode(out));
        out.int32(rows.blockCount());
        List<ByteBuffer> pieces = new ArrayList<>();
        for (Column column : rows.columns()) {
            for (int block = 0; block < rows.blockCount(); block++) {
                Vec vec = rows.block(column, block);
                if (block == 0 && vec.isCoded()) {
                    encode(vec.dictionary(), out, pieces);
                }
                encode(vec, out, pieces);
            }
        }
        pieces.add(0, out.bytes());
        return pieces;
    }

    private static Part decodePart(Decoder in) {
        int table = in.int32();
        String name = in.text();
        List<Column> columns = in.list(() -> Column.decode(in));
        List<Vec[]> blocks =
                Stream.generate(() -> new Vec[columns.size()]).limit(in.int32()).toList();
        long coded =
                columns.stream().filter(c -> c.type().layout() == Layout.CODED).count();
        Iterator<VecShape> shapes = Stream.generate(() -> VecShape.decode(in))
                .limit(blocks.isEmpty() ? 0 : coded + (long) columns.size() * blocks.size())
                .toList()
                .iterator();
        for (int c = 0; c < columns.size() && !blocks.isEmpty(); c++) {
            ColumnType type = columns.get(c).type();
            Vec dictionary = type.layout() == Layout.CODED ? shapes.next().read(ColumnType.STRING, null, in) : null;
            for (Vec[] block : blocks) {
                block[c] = shapes.next().read(type, dictionary, in);
            }
        }
        return new Part(table, name, MemoryRows.of(columns, blocks));
    }

    private static void encode(Vec vec, Encoder out, List<ByteBuffer> pieces) {
        List<VecBuffers.Node> nodes = new ArrayList<>();
        List<ByteBuffer> buffers = new ArrayList<>();
        VecBuffers.flatten(vec, nodes, buffers);
        out.list(nodes, node -> out.int32(node.rows()).int32(node.nulls()));
        out.list(buffers, buffer -> out.int32(buffer.limit()));
        pieces.addAll(buffers);
    }

    private record VecShape(List<VecBuffers.Node> nodes, List<Integer> lengths) {
        static VecShape decode(Decoder in) {
            return new VecShape(in.list(() -> new VecBuffers.Node(in.int32(), in.int32())), in.list(in::int32));
        }

        Vec read(ColumnType type, @Nullable Vec dictionary, Decoder in) {
            return VecBuffers.assemble(
                    type,
                    nodes.iterator(),
                    lengths.stream().map(in::view).toList().iterator(),
                    dictionary);
        }
    }
}
