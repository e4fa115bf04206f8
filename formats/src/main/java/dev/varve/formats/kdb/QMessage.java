package dev.varve.formats.kdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.arrow.Misfit;
import dev.varve.codec.Codec;
import dev.varve.fault.Fault;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.Bytes;
import dev.varve.memory.Arena;
import dev.varve.vector.VecBuilder;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.jspecify.annotations.Nullable;

/**
 * A message of kdb+'s IPC, or a record of a tickerplant's log. Its object is known to be well formed.
 *
 * <pre>
 * message = byte order | kind | compressed | 0 | length: int32 | (object | plain length: int32 | qipc of the object)
 * </pre>
 */
public final class QMessage {
    /** That of the protocol which has guids, and no message over 2 GB. */
    public static final int CAPABILITY = 3;

    public static final int HEADER_BYTES = 8;

    /** Anything but an update becomes boxed values. */
    private static final int MOST_CALL_BYTES = 4 << 20;

    /** As kdb+ does, only longer messages are compressed. */
    private static final int FEWEST_COMPRESSED_BYTES = 2000;

    /** Two bytes and a bit stand for 257 at most. */
    private static final int BEST_RATIO = 128;

    private static final Codec QIPC = Codec.named("qipc", 0);
    private static final Domains NO_DOMAINS = Domains.none();
    private static final String NAME = "the message";
    private static final int PIECE_BYTES = 256 << 10;

    public enum Kind {
        ASYNC,
        SYNC,
        RESPONSE
    }

    public enum Packing {
        PLAIN,
        /** Where that halves it. */
        COMPRESSED
    }

    private final Kind kind;
    private final Packing packing;
    private final byte[] object;
    private final List<String> columnNames;

    QMessage(Kind kind, Packing packing, byte[] object) {
        this(kind, packing, object, List.of());
    }

    private QMessage(Kind kind, Packing packing, byte[] object, List<String> columnNames) {
        this.columnNames = columnNames;
        this.kind = kind;
        this.packing = packing;
        this.object = object;
    }

    /** Whether some bytes are a whole message, as q's {@code -8!} gives. */
    public static boolean isOne(byte[] bytes) {
        return bytes.length > HEADER_BYTES && isHeader(bytes) && numbers(bytes).getInt(4) == bytes.length;
    }

    public static QMessage of(byte[] message, int mostBytes) {
        try {
            return read(new ByteArrayInputStream(message), mostBytes, bytes -> {})
                    .orElseThrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Empty if the stream ends before it. After a failure, the stream's place is lost.
     *
     * @param admission is told of the memory that it takes as it grows, and may wait or throw
     */
    public static Optional<QMessage> read(InputStream in, int mostBytes, IntConsumer admission) throws IOException {
        byte[] header = in.readNBytes(HEADER_BYTES);
        if (header.length == 0) {
            return Optional.empty();
        }
        requireWhole(header, HEADER_BYTES);
        if (!isHeader(header)) {
            throw Fault.input(NAME + " does not start as q's do");
        }
        byte[] body = readBody(in, admitted(numbers(header).getInt(4), mostBytes, unused -> {}), admission);
        ByteOrder order = numbers(header).order();
        Packing packing = header[2] == 0 ? Packing.PLAIN : Packing.COMPRESSED;
        byte[] object = packing == Packing.PLAIN ? body : expand(body, order, mostBytes, admission);
        Serial.normalise(NAME, object, order);
        return Optional.of(new QMessage(Kind.values()[header[1]], packing, object));
    }

    /** See {@link QWriter} for the values that there may be. */
    public static ByteBuffer encode(Kind kind, @Nullable Object value, Packing packing) {
        Bytes object = new Bytes();
        new QWriter(object).write(value);
        return frame(kind, object.array(), object.size(), packing);
    }

    public Kind kind() {
        return kind;
    }

    public Packing packing() {
        return packing;
    }

    public int size() {
        return object.length;
    }

    /** As a message that is little-endian and plain. */
    public byte[] bytes() {
        ByteBuffer message = frame(kind, object, object.length, Packing.PLAIN);
        byte[] bytes = new byte[message.remaining()];
        message.get(bytes);
        return bytes;
    }

    /** The table, if this is a call of {@code upd} or its like. */
    public Optional<String> updatedTable() {
        return Logs.tableOf(new Cursor(NAME, object));
    }

    /** Of an update, or of a message that is only its data. */
    public long rows() {
        return part(null).rows();
    }

    /** Whether it is a call of {@code upd} or its like, with whatever arguments. */
    public boolean callsUpdate() {
        return Logs.callsUpdate(new Cursor(NAME, object));
    }

    /** With names for its columns, if it is an update that has as many and names none. */
    public QMessage withNames(List<String> names) {
        return new QMessage(kind, packing, object, names);
    }

    /** An update's first rows and its last; none if it has only one, or is malformed. */
    public List<QMessage> halves() {
        try {
            int rows = (int) rows();
            return rows < 2
                    ? List.of()
                    : Stream.of(RowSlice.of(object, data(), 0, rows / 2), RowSlice.of(object, data(), rows / 2, rows))
                            .flatMap(Optional::stream)
                            .map(half -> new QMessage(kind, packing, half, columnNames))
                            .toList();
        } catch (Fault malformed) {
            return List.of();
        }
    }

    /**
     * The last value in an update's first column, which a tickerplant stamps. Zero unless that is a time or a number.
     */
    public long lastStamp() {
        try (Arena arena = new Arena()) {
            Part part = part(null);
            if (part.rows() == 0
                    || !(part.content().columns().get(0) instanceof KdbColumn.Simple first)
                    || !first.type().type.isWord()) {
                return 0;
            }
            VecBuilder stamps = VecBuilder.of(first.type().type, arena);
            first.reader().read((int) part.rows(), new Values(UTF_8), stamps);
            return stamps.build().word((int) part.rows() - 1);
        } catch (Fault | Misfit malformed) {
            return 0;
        }
    }

    /** Whether {@link #value} would take it. */
    public boolean isSmall() {
        return object.length <= MOST_CALL_BYTES;
    }

    /** See {@link QReader}. */
    public @Nullable Object value() {
        if (!isSmall()) {
            throw Fault.request("a message that is not an update may have 4 MiB at most");
        }
        return QReader.read(new Cursor(NAME, object));
    }

    /**
     * The rows of some updates of one table.
     *
     * @param date that of rows which have only a time of day
     * @param stamp the time of rows which have none, in nanoseconds since 1970; without one they are refused
     */
    public static KdbReader rows(
            List<QMessage> updates, Target target, LocalDate date, OptionalLong stamp, BufferAllocator allocator) {
        Iterator<QMessage> left = updates.iterator();
        Parts parts = new Parts() {
            @Override
            public @Nullable Part next(Arena arena) {
                return left.hasNext() ? left.next().part(date) : null;
            }

            @Override
            public double fraction(double ofLast) {
                return 0;
            }
        };
        return new KdbReader(parts, new Mapping(target, new Values(UTF_8), stamp), fraction -> {}, allocator);
    }

    private Part part(@Nullable LocalDate date) {
        if (callsUpdate() && updatedTable().isEmpty()) {
            throw Fault.input("an update takes two arguments: the name of a table, and its rows");
        }
        Flat.Columns content = Flat.read(data(), NO_DOMAINS);
        boolean named = content.names().isEmpty() && content.columns().size() == columnNames.size();
        return new Part(() -> NAME, named ? new Flat.Columns(columnNames, content.columns(), 0) : content, date, null);
    }

    private Cursor data() {
        Cursor in = new Cursor(NAME, object);
        return Logs.tableOf(in).isPresent() ? in : in.seek(0);
    }

    private static ByteBuffer frame(Kind kind, byte[] object, int size, Packing packing) {
        int number = List.of(Kind.values()).indexOf(kind);
        if (packing == Packing.COMPRESSED && size > FEWEST_COMPRESSED_BYTES) {
            byte[] packed = new byte[Codec.roomFor(size)];
            int length = QIPC.compress(object, size, packed);
            if (length < size / 2) {
                return header(number, 1, Integer.BYTES + length)
                        .putInt(HEADER_BYTES + size)
                        .put(packed, 0, length)
                        .flip();
            }
        }
        return header(number, 0, size).put(object, 0, size).flip();
    }

    private static ByteBuffer header(int kind, int compressed, int bodyBytes) {
        return ByteBuffer.allocate(HEADER_BYTES + bodyBytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(new byte[] {1, (byte) kind, (byte) compressed, 0})
                .putInt(HEADER_BYTES + bodyBytes);
    }

    private static byte[] expand(byte[] body, ByteOrder order, int mostBytes, IntConsumer admission) {
        int claimed = body.length < Integer.BYTES
                ? 0
                : ByteBuffer.wrap(body).order(order).getInt();
        try {
            if (claimed / BEST_RATIO > body.length && claimed <= mostBytes) {
                throw new IllegalArgumentException("so few bytes cannot hold so many");
            }
            byte[] object = new byte[admitted(claimed, mostBytes, admission)];
            QIPC.expand(body, Integer.BYTES, body.length - Integer.BYTES, object, object.length);
            return object;
        } catch (IllegalArgumentException e) {
            throw new Fault(Fault.Kind.INPUT, NAME + " cannot be decompressed", e);
        }
    }

    private static byte[] readBody(InputStream in, int length, IntConsumer admission) throws IOException {
        byte[] body = new byte[Math.min(length, PIECE_BYTES)];
        for (int done = 0, piece; done < length; done += piece) {
            piece = Math.min(PIECE_BYTES, length - done);
            body = done + piece <= body.length ? body : Arrays.copyOf(body, (int) Math.min(length, 2L * done));
            if (in.readNBytes(body, done, piece) < piece) {
                throw new EOFException("the connection ended within a message");
            }
            admission.accept(piece);
        }
        return body;
    }

    /** The length of what follows the header. */
    private static int admitted(int length, int mostBytes, IntConsumer admission) {
        if (length <= HEADER_BYTES || length > mostBytes) {
            throw Fault.input(NAME + " has " + Integer.toUnsignedLong(length) + " bytes, where there may be from 9 to "
                    + mostBytes);
        }
        admission.accept(length);
        return length - HEADER_BYTES;
    }

    private static byte[] requireWhole(byte[] bytes, int length) throws EOFException {
        if (bytes.length < length) {
            throw new EOFException("the connection ended within a message");
        }
        return bytes;
    }

    private static boolean isHeader(byte[] bytes) {
        return (bytes[0] & ~1) == 0
                && bytes[1] >= 0
                && bytes[1] < Kind.values().length
                && (bytes[2] & ~1) == 0
                && bytes[3] == 0;
    }

    private static ByteBuffer numbers(byte[] message) {
        return ByteBuffer.wrap(message).order(message[0] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }
}
