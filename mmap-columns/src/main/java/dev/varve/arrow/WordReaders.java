package dev.varve.arrow;

import static dev.varve.type.ColumnType.NANOS_PER_DAY;

import dev.varve.arrow.ValueReaders.ValueReader;
import dev.varve.type.ColumnType;
import java.util.Optional;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.FloatingPointVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;

/** Converts booleans, numbers and times, refusing any value that would change. */
final class WordReaders {
    private WordReaders() {}

    static Optional<ValueReader> of(FieldVector vector, ColumnType type) {
        if (type == ColumnType.BOOLEAN) {
            return vector instanceof BitVector bits
                    ? Optional.of((index, into) -> into.appendWord(bits.get(index)))
                    : Optional.empty();
        }
        if (type.isInstant() || type.isDuration()) {
            long unit = unitNanos(vector.getField().getType(), type);
            return unit == 0 ? Optional.empty() : Optional.of(times((BaseFixedWidthVector) vector, unit, type));
        }
        if (vector instanceof BaseIntVector integers) {
            return Optional.of((index, into) -> {
                long value = integers.getValueAsLong(index);
                if (value < 0 && integers instanceof UInt8Vector) {
                    throw ValueRules.doesNotFit(Long.toUnsignedString(value), type);
                }
                ValueRules.appendInteger(value, type, into);
            });
        }
        if (vector instanceof FloatingPointVector numbers) {
            return Optional.of((index, into) -> ValueRules.appendNumber(numbers.getValueAsDouble(index), type, into));
        }
        return Optional.empty();
    }

    private static ValueReader times(BaseFixedWidthVector vector, long unit, ColumnType type) {
        long wanted = type.unitNanos();
        return (index, into) -> {
            long given = vector.getTypeWidth() == Long.BYTES
                    ? vector.getDataBuffer().getLong((long) index * Long.BYTES)
                    : vector.getDataBuffer().getInt((long) index * Integer.BYTES);
            long word;
            if (unit >= wanted) {
                word = given * (unit / wanted);
                if (word / (unit / wanted) != given) {
                    throw new Misfit(given + " in Arrow's " + vector.getField().getType() + " is out of range for a "
                            + type.qName() + (type == ColumnType.TIMESTAMP ? ", which covers 1677 to 2262" : ""));
                }
            } else if (given % (wanted / unit) == 0) {
                word = given / (wanted / unit);
            } else {
                throw new Misfit(
                        given + " in Arrow's " + vector.getField().getType() + " is finer than a " + type.qName());
            }
            ValueRules.appendInteger(word, type, into);
        };
    }

    /** Nanoseconds in the unit of an Arrow type, or zero if it is not the same kind of time. */
    private static long unitNanos(ArrowType given, ColumnType type) {
        if (type.isInstant()) {
            if (given instanceof ArrowType.Date date) {
                return date.getUnit() == DateUnit.DAY ? NANOS_PER_DAY : nanos(TimeUnit.MILLISECOND);
            }
            return given instanceof ArrowType.Timestamp timestamp ? nanos(timestamp.getUnit()) : 0;
        }
        if (given instanceof ArrowType.Time time) {
            return nanos(time.getUnit());
        }
        return given instanceof ArrowType.Duration duration ? nanos(duration.getUnit()) : 0;
    }

    private static long nanos(TimeUnit unit) {
        return switch (unit) {
            case SECOND -> 1_000_000_000;
            case MILLISECOND -> 1_000_000;
            case MICROSECOND -> 1_000;
            case NANOSECOND -> 1;
        };
    }
}
