package dev.varve.formats.kdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.arrow.Misfit;
import dev.varve.fault.Fault;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.Bytes;
import dev.varve.memory.Arena;
import dev.varve.vector.VecBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.jspecify.annotations.Nullable;

/** A message of kdb+'s IPC, or a record of a tickerplant's log. Its object is known to be well formed. */
public final class QMessage {
    /** That of the protocol which has guids, and no message over 2 GB. */
    public static final int CAPABILITY = 3;

    /** Anything but an update becomes boxed values. */
    private static final int MOST_CALL_BYTES = 4 << 20;

    private static final Domains NO_DOMAINS = Domains.none();
    static final String NAME = "the message";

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
        return Framing.isOne(bytes);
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
        return Framing.read(in, mostBytes, admission);
    }

    /** See {@link QWriter} for the values that there may be. */
    public static ByteBuffer encode(Kind kind, @Nullable Object value, Packing packing) {
        Bytes object = new Bytes();
        new QWriter(object).write(value);
        return Framing.frame(kind, object.array(), object.size(), packing);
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
        ByteBuffer message = Framing.frame(kind, object, object.length, Packing.PLAIN);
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
}
