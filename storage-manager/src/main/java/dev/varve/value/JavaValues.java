package dev.varve.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.arrow.Misfit;
import dev.varve.arrow.ValueRules;
import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Converts between stored values and the Java objects that stand for them. Nothing is rounded. */
public final class JavaValues {
    private static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(1_000_000_000);

    private final Buffer scratch;

    /** For one thread. */
    public JavaValues(Arena arena) {
        scratch = new Buffer(arena);
    }

    public static @Nullable Object read(Vec vec, int row) {
        if (vec.isNull(row)) {
            return null;
        }
        return switch (vec.type()) {
            case BOOLEAN -> vec.integer(row) != 0;
            case GUID -> uuid(ByteBuffer.wrap(bytes(vec, row)));
            case BYTE, SHORT -> Short.valueOf((short) vec.integer(row));
            case INT -> Integer.valueOf((int) vec.integer(row));
            case LONG -> Long.valueOf(vec.integer(row));
            case REAL -> Float.valueOf((float) vec.number(row));
            case FLOAT -> Double.valueOf(vec.number(row));
            case CHAR, SYMBOL, STRING -> new String(bytes(vec, row), UTF_8);
            case TIMESTAMP -> Instant.EPOCH.plusNanos(vec.integer(row));
            case DATETIME -> Instant.ofEpochMilli(vec.integer(row));
            case MONTH -> YearMonth.from(LocalDate.ofEpochDay(vec.integer(row)));
            case DATE -> LocalDate.ofEpochDay(vec.integer(row));
            case TIMESPAN -> Duration.ofNanos(vec.integer(row));
            case MINUTE, SECOND -> Duration.ofSeconds(vec.integer(row));
            case TIME -> Duration.ofMillis(vec.integer(row));
            case BYTES, MIXED -> bytes(vec, row);
            default ->
                IntStream.range(vec.offset(row), vec.offset(row + 1))
                        .mapToObj(element -> read(vec.elements(), element))
                        .toList();
        };
    }

    /** A value as a message shows it. */
    public static String describe(@Nullable Object value) {
        String text = value instanceof byte[] bytes ? "0x" + HexFormat.of().formatHex(bytes) : String.valueOf(value);
        String shown = text.length() > 60 ? text.substring(0, 60) + "..." : text;
        return value instanceof CharSequence ? "'" + shown.replaceAll("\\p{Cntrl}", "?") + "'" : shown;
    }

    /** A time in nanoseconds, since 1970 if it is an instant. Empty if it is not of the type's kind. */
    public static Optional<BigInteger> nanos(Object value, ColumnType type) {
        if (type.isDuration()) {
            if (value instanceof LocalTime time) {
                return Optional.of(BigInteger.valueOf(time.toNanoOfDay()));
            }
            return value instanceof Duration d ? Optional.of(nanos(d.getSeconds(), d.getNano())) : Optional.empty();
        }
        if (value instanceof YearMonth month) {
            return nanos(month.atDay(1), type);
        }
        if (value instanceof LocalDate date) {
            return nanos(date.atStartOfDay(ZoneOffset.UTC), type);
        }
        if (value instanceof Instant || value instanceof ZonedDateTime || value instanceof OffsetDateTime) {
            Instant instant = Instant.from((TemporalAccessor) value);
            return Optional.of(nanos(instant.getEpochSecond(), instant.getNano()));
        }
        return Optional.empty();
    }

    /** The stored bytes of a text, binary or guid value. Empty if it is not of the type's kind. */
    public static Optional<byte[]> bytes(Object value, ColumnType type) {
        if (type.isText()) {
            boolean isText = value instanceof CharSequence || value instanceof Character;
            return isText ? Optional.of(utf8(value.toString())) : Optional.empty();
        }
        if (type == ColumnType.GUID) {
            return value instanceof UUID uuid
                    ? Optional.of(ByteBuffer.allocate(type.width())
                            .putLong(uuid.getMostSignificantBits())
                            .putLong(uuid.getLeastSignificantBits())
                            .array())
                    : Optional.empty();
        }
        return value instanceof byte[] bytes ? Optional.of(bytes) : Optional.empty();
    }

    /** Appends a value of a type, or throws a {@link Misfit} and leaves the builder of no further use. */
    public void append(@Nullable Object value, ColumnType type, VecBuilder into) {
        if (value == null) {
            into.appendNull();
        } else if (type.layout() == Layout.LIST) {
            appendList(value, type, into);
        } else if (!type.isWord()) {
            appendBytes(bytes(value, type).orElseThrow(() -> wrongKind(value, type)), type, into);
        } else if (value instanceof Boolean flag && type == ColumnType.BOOLEAN) {
            into.appendWord(flag ? 1 : 0);
        } else if (value instanceof Long
                || value instanceof Integer
                || value instanceof Short
                || value instanceof Byte) {
            appendInteger(((Number) value).longValue(), type, into);
        } else if (value instanceof Double || value instanceof Float) {
            appendNumber(((Number) value).doubleValue(), type, into);
        } else if (type.isInstant() || type.isDuration()) {
            appendTime(value, type, into);
        } else {
            throw wrongKind(value, type);
        }
    }

    /** A time takes this as a count of its stored unit. */
    public static void appendInteger(long value, ColumnType type, VecBuilder into) {
        if (!type.isWord() || type == ColumnType.BOOLEAN) {
            throw wrongKind(value, type);
        }
        ValueRules.appendInteger(value, type, into);
    }

    public static void appendNumber(double value, ColumnType type, VecBuilder into) {
        if (!type.isInteger() && !type.isFloating()) {
            throw wrongKind(value, type);
        }
        ValueRules.appendNumber(value, type, into);
    }

    private static void appendTime(Object value, ColumnType type, VecBuilder into) {
        BigInteger[] units = nanos(value, type)
                .orElseThrow(() -> wrongKind(value, type))
                .divideAndRemainder(BigInteger.valueOf(type.unitNanos()));
        if (units[1].signum() != 0 || units[0].bitLength() >= Long.SIZE) {
            throw ValueRules.doesNotFit(value, type);
        }
        ValueRules.appendInteger(units[0].longValue(), type, into);
    }

    private void appendList(Object value, ColumnType type, VecBuilder into) {
        if (!(value instanceof Collection<?> elements)) {
            throw wrongKind(value, type);
        }
        elements.forEach(element -> append(element, type.element(), into.elements()));
        into.endList();
    }

    /** For text, binary and guids. */
    public void appendBytes(byte[] value, ColumnType type, VecBuilder into) {
        if (value.length == 0 && type.layout() == Layout.CODED) {
            into.appendNull();
            return;
        }
        ByteBuffer bytes = scratch.reserve(value.length).put(0, value);
        if (type.isText()) {
            ValueRules.checkText(type, bytes, 0, value.length);
        }
        into.appendBytes(bytes, 0, value.length);
    }

    /** {@link String#getBytes} would turn half a surrogate pair into a question mark. */
    private static byte[] utf8(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        if (text.codePoints().anyMatch(c -> c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
            throw new Misfit("the text has half a surrogate pair, which is not Unicode");
        }
        return bytes;
    }

    private static Misfit wrongKind(Object value, ColumnType type) {
        return new Misfit(
                "the " + value.getClass().getSimpleName() + " " + describe(value) + " is not of type " + type.qName());
    }

    private static BigInteger nanos(long seconds, int nanos) {
        return BigInteger.valueOf(seconds).multiply(NANOS_PER_SECOND).add(BigInteger.valueOf(nanos));
    }

    private static UUID uuid(ByteBuffer bigEndian) {
        return new UUID(bigEndian.getLong(), bigEndian.getLong());
    }

    private static byte[] bytes(Vec vec, int row) {
        byte[] bytes = new byte[vec.length(row)];
        vec.bytes().get(vec.start(row), bytes);
        return bytes;
    }

    /** Orders two objects of one ordered type as their stored values are, nulls first. */
    @SuppressWarnings("unchecked") // The objects of the other ordered types are comparable with their own kind.
    public static int compare(@Nullable Object a, @Nullable Object b) {
        if (a == null || b == null) {
            return Boolean.compare(a != null, b != null);
        }
        if (a instanceof Double || a instanceof Float) {
            return Double.compare(((Number) a).doubleValue() + 0.0, ((Number) b).doubleValue() + 0.0);
        }
        ColumnType kind =
                a instanceof String ? ColumnType.STRING : a instanceof UUID ? ColumnType.GUID : ColumnType.BYTES;
        Optional<byte[]> bytes = bytes(a, kind);
        return bytes.isPresent()
                ? Arrays.compareUnsigned(bytes.get(), bytes(b, kind).orElseThrow())
                : ((Comparable<Object>) a).compareTo(b);
    }
}
