package dev.varve.formats.typed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.varve.formats.read.BadRow;
import dev.varve.formats.text.FloatText;
import dev.varve.formats.text.ValueText;
import dev.varve.type.ColumnType;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.Decimal256Vector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.FixedSizeBinaryVector;
import org.apache.arrow.vector.FloatingPointVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.VariableWidthFieldVector;
import org.apache.arrow.vector.complex.BaseListVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.jspecify.annotations.Nullable;

/** The values of any Arrow vector as text, in forms that the text parsers read. */
final class Cells {
    private final FieldVector vector;
    private final IntUnaryOperator index;
    private final FieldVector codes;
    private final @Nullable Cells elements;

    Cells(FieldVector given, DictionaryProvider dictionaries) {
        DictionaryEncoding encoding = given.getField().getDictionary();
        codes = plain(given);
        if (encoding != null && codes instanceof BaseIntVector integers) {
            vector = plain(dictionaries.lookup(encoding.getId()).getVector());
            index = row -> {
                long code = integers.getValueAsLong(row);
                if (code < 0 || code >= vector.getValueCount()) {
                    throw new BadRow("code " + code + " is outside its dictionary of " + vector.getValueCount());
                }
                return (int) code;
            };
        } else {
            vector = codes;
            index = row -> row;
        }
        elements = NaturalTypes.isList(vector.getField())
                ? new Cells(vector.getChildrenFromFields().get(0), dictionaries)
                : null;
    }

    static FieldVector plain(FieldVector vector) {
        return vector instanceof ExtensionTypeVector<?> extension ? extension.getUnderlyingVector() : vector;
    }

    boolean isNull(int row) {
        return codes.isNull(row) || vector.isNull(index.applyAsInt(row));
    }

    boolean isList() {
        return elements != null;
    }

    Cells elements() {
        return requireNonNull(elements);
    }

    /** The rows of {@link #elements} that a list holds. */
    IntStream elementsOf(int row) {
        int at = index.applyAsInt(row);
        if (vector instanceof LargeListVector large) {
            return IntStream.range((int) large.getElementStartIndex(at), (int) large.getElementEndIndex(at));
        }
        BaseListVector list = (BaseListVector) vector;
        return IntStream.range(list.getElementStartIndex(at), list.getElementEndIndex(at));
    }

    Optional<BigDecimal> decimal(int row) {
        return vector instanceof DecimalVector || vector instanceof Decimal256Vector
                ? Optional.of((BigDecimal) vector.getObject(index.applyAsInt(row)))
                : Optional.empty();
    }

    /** Of a scalar that is not null. Text and binary are their own bytes. */
    byte[] bytes(int row) {
        int at = index.applyAsInt(row);
        if (vector instanceof VariableWidthFieldVector variable) {
            return variable.get(at);
        }
        return vector instanceof FixedSizeBinaryVector fixed
                ? fixed.get(at)
                : scalar(at).getBytes(UTF_8);
    }

    /** For people, so even a value that cannot be read has some text. */
    void writeJson(int row, JsonGenerator json) throws IOException {
        try {
            if (isNull(row)) {
                json.writeNull();
            } else if (elements == null) {
                boolean binary = NaturalTypes.of(vector.getField())
                        .filter(Cells::isBinary)
                        .isPresent();
                json.writeString(binary ? "0x" + HexFormat.of().formatHex(bytes(row)) : new String(bytes(row), UTF_8));
            } else {
                json.writeStartArray();
                for (int element : elementsOf(row).toArray()) {
                    elements.writeJson(element, json);
                }
                json.writeEndArray();
            }
        } catch (BadRow e) {
            json.writeString(e.getMessage());
        }
    }

    static boolean isBinary(ColumnType type) {
        return type == ColumnType.BYTES || type == ColumnType.MIXED || type == ColumnType.GUID;
    }

    private String scalar(int at) {
        ArrowType type = vector.getField().getType();
        try {
            if (type instanceof ArrowType.Timestamp timestamp) {
                Instant instant = Instant.EPOCH.plus(count(at), unit(timestamp.getUnit()));
                return timestamp.getTimezone() == null
                                || timestamp.getTimezone().isEmpty()
                        ? LocalDateTime.ofInstant(instant, ZoneOffset.UTC).toString()
                        : instant.toString();
            }
            if (type instanceof ArrowType.Date date) {
                return LocalDate.ofEpochDay(
                                date.getUnit() == DateUnit.DAY ? count(at) : Math.floorDiv(count(at), 86_400_000))
                        .toString();
            }
            if (type instanceof ArrowType.Time || type instanceof ArrowType.Duration) {
                TimeUnit unit =
                        type instanceof ArrowType.Time time ? time.getUnit() : ((ArrowType.Duration) type).getUnit();
                return ValueText.formatTime(
                        ColumnType.TIMESPAN, Duration.of(count(at), unit(unit)).toNanos(), ZoneOffset.UTC);
            }
        } catch (DateTimeException | ArithmeticException e) {
            throw new BadRow(count(at) + " in Arrow's " + type + " is out of range");
        }
        if (vector instanceof BaseIntVector integers) {
            long value = integers.getValueAsLong(at);
            return vector instanceof UInt8Vector ? Long.toUnsignedString(value) : Long.toString(value);
        }
        if (vector instanceof FloatingPointVector numbers) {
            return FloatText.ofFloat(numbers.getValueAsDouble(at));
        }
        Object value = vector.getObject(at);
        return value instanceof BigDecimal decimal ? decimal.toPlainString() : String.valueOf(value);
    }

    private long count(int at) {
        return ((BaseFixedWidthVector) vector).getTypeWidth() == Long.BYTES
                ? vector.getDataBuffer().getLong((long) at * Long.BYTES)
                : vector.getDataBuffer().getInt((long) at * Integer.BYTES);
    }

    private static ChronoUnit unit(TimeUnit unit) {
        return switch (unit) {
            case SECOND -> ChronoUnit.SECONDS;
            case MILLISECOND -> ChronoUnit.MILLIS;
            case MICROSECOND -> ChronoUnit.MICROS;
            case NANOSECOND -> ChronoUnit.NANOS;
        };
    }
}
