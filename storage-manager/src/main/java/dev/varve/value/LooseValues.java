package dev.varve.value;

import dev.varve.arrow.Misfit;
import dev.varve.fault.Fault;
import dev.varve.formats.text.ValueText;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.VecBuilder;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Converts between a type's Java objects and what JSON, q or a person gives for them: text, exact numbers and lists.
 */
public final class LooseValues {
    /** Floats that a JSON number cannot hold, or that are lost when it is read as a decimal. */
    private static final String BEYOND_JSON = "-?Infinity|NaN|-0\\.0";

    private LooseValues() {}

    /**
     * The object that stands for a value of a type. It is stored and read back, which holds it to the type's rules.
     *
     * @param zone of a time that names none
     * @param what the value's place, for the message if it is not of the type
     */
    public static @Nullable Object read(@Nullable Object value, ColumnType type, ZoneId zone, String what) {
        try (Arena arena = new Arena()) {
            VecBuilder stored = VecBuilder.of(type, arena);
            new JavaValues(arena).append(parsed(value, type, zone), type, stored);
            return JavaValues.read(stored.build(), 0);
        } catch (Misfit | IllegalArgumentException | ArithmeticException e) {
            throw Fault.request(what + " is " + JavaValues.describe(value) + ", and must be of type " + type.qName());
        }
    }

    /** What JSON can hold of an object, and {@link #read} takes back. */
    public static @Nullable Object write(@Nullable Object value) {
        if (value instanceof Collection<?> items) {
            return items.stream().map(LooseValues::write).toList();
        }
        if (value instanceof byte[] bytes) {
            return "0x" + HexFormat.of().formatHex(bytes);
        }
        if (value instanceof Duration length) {
            return writeTime(length.getSeconds(), length.getNano(), ColumnType.TIMESPAN, ColumnType.TIME);
        }
        if (value instanceof Instant || value instanceof ZonedDateTime || value instanceof OffsetDateTime) {
            Instant time = Instant.from((TemporalAccessor) value);
            return writeTime(time.getEpochSecond(), time.getNano(), ColumnType.TIMESTAMP, ColumnType.DATETIME);
        }
        if (value instanceof Double || value instanceof Float) {
            return value.toString().matches(BEYOND_JSON) ? value.toString() : value;
        }
        return value == null || value instanceof Number || value instanceof Boolean ? value : value.toString();
    }

    /** Whether {@link #read} takes back what {@link #write} gives for an object of a type. */
    public static boolean survives(@Nullable Object value, ColumnType type) {
        try {
            Object written = write(value);
            return Objects.equals(written, write(read(written, type, ZoneOffset.UTC, "")));
        } catch (Fault | ArithmeticException outOfRange) {
            return false;
        }
    }

    /** In nanoseconds where they reach, and otherwise in milliseconds. */
    private static String writeTime(long seconds, int nanos, ColumnType fine, ColumnType coarse) {
        Duration count = Duration.ofSeconds(seconds, nanos);
        boolean fits = count.compareTo(Duration.ofNanos(Long.MIN_VALUE)) >= 0
                && count.compareTo(Duration.ofNanos(Long.MAX_VALUE)) <= 0;
        return fits
                ? ValueText.formatTime(fine, count.toNanos(), ZoneOffset.UTC)
                : ValueText.formatTime(coarse, count.toMillis(), ZoneOffset.UTC);
    }

    /** A scalar stands for a list of one, and an empty text for null. */
    private static @Nullable Object parsed(@Nullable Object value, ColumnType type, ZoneId zone) {
        if (value != null && type.layout() == Layout.LIST) {
            return (value instanceof Collection<?> items ? items : List.of(value))
                    .stream().map(item -> parsed(item, type.element(), zone)).toList();
        }
        if (value instanceof LocalDateTime local) {
            return local.atZone(zone);
        }
        if (value instanceof BigDecimal number) {
            return number(number, type);
        }
        if (!(value instanceof String text) || type.isText()) {
            return value;
        }
        if (text.isEmpty()) {
            return null;
        }
        if (type.isInstant() || type.isDuration()) {
            return ValueText.parseTime(type, text, zone);
        }
        return switch (type) {
            case BOOLEAN -> text.matches("true|false") ? (Object) Boolean.valueOf(text) : text;
            case GUID -> text.length() == 36 ? UUID.fromString(text) : text;
            case BYTES, MIXED -> HexFormat.of().parseHex(text.replaceFirst("^0x", ""));
            default ->
                type.isFloating() && text.matches(BEYOND_JSON)
                        ? (Object) Double.valueOf(text)
                        : number(new BigDecimal(text), type);
        };
    }

    private static Object number(BigDecimal number, ColumnType type) {
        if (type.isFloating()) {
            Number nearest = type == ColumnType.REAL ? (Number) number.floatValue() : (Number) number.doubleValue();
            if (Double.isInfinite(nearest.doubleValue())) {
                throw new ArithmeticException("overflow");
            }
            return nearest;
        }
        if (type.isText()) {
            return number.toString();
        }
        return type.isInteger() ? (Object) number.longValueExact() : number;
    }
}
