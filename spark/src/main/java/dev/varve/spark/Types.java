package dev.varve.spark;

import dev.varve.arrow.ValueRules;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Spark's type for each of Varve's. Spark counts time in microseconds. */
final class Types {
    private static final long NANOS_PER_MICRO = 1000;

    private Types() {}

    static StructType struct(List<Column> columns, Options.Nanos nanos) {
        return DataTypes.createStructType(columns.stream()
                .map(column -> DataTypes.createStructField(column.name(), of(column.type(), nanos), true))
                .toList());
    }

    static DataType of(ColumnType type, Options.Nanos nanos) {
        return countsNanos(type, nanos)
                ? DataTypes.LongType
                : switch (type) {
                    case BOOLEAN -> DataTypes.BooleanType;
                    case BYTE, SHORT -> DataTypes.ShortType;
                    case INT -> DataTypes.IntegerType;
                    case LONG -> DataTypes.LongType;
                    case REAL -> DataTypes.FloatType;
                    case FLOAT -> DataTypes.DoubleType;
                    case GUID, CHAR, SYMBOL, STRING -> DataTypes.StringType;
                    case TIMESTAMP, DATETIME -> DataTypes.TimestampType;
                    case MONTH, DATE -> DataTypes.DateType;
                    case TIMESPAN, MINUTE, SECOND, TIME -> DataTypes.createDayTimeIntervalType();
                    case BYTES, MIXED -> DataTypes.BinaryType;
                    default -> DataTypes.createArrayType(of(type.element(), nanos));
                };
    }

    static boolean countsNanos(ColumnType type, Options.Nanos nanos) {
        return nanos == Options.Nanos.LONG && (type == ColumnType.TIMESTAMP || type == ColumnType.TIMESPAN);
    }

    /** Whether Spark has a long of microseconds for it. */
    static boolean countsMicros(ColumnType type, Options.Nanos nanos) {
        return type.width() == Long.BYTES && (type.isInstant() || type.isDuration()) && !countsNanos(type, nanos);
    }

    /** What is too large for Spark becomes its extreme. */
    static long toMicros(long stored, ColumnType type) {
        if (type.unitNanos() == 1) {
            return Math.floorDiv(stored, NANOS_PER_MICRO);
        }
        long factor = type.unitNanos() / NANOS_PER_MICRO;
        return stored > Long.MAX_VALUE / factor
                ? Long.MAX_VALUE
                : stored < Long.MIN_VALUE / factor ? Long.MIN_VALUE : stored * factor;
    }

    /** The extremes, which are q's infinities, come back as they were. Anything else must fit exactly. */
    static long fromMicros(long micros, ColumnType type) {
        if (micros == toMicros(Long.MAX_VALUE, type) || micros == toMicros(Long.MIN_VALUE, type)) {
            return micros > 0 ? Long.MAX_VALUE : Long.MIN_VALUE;
        }
        long stored = type.unitNanos() == 1 ? micros * NANOS_PER_MICRO : micros / (type.unitNanos() / NANOS_PER_MICRO);
        if (toMicros(stored, type) != micros) {
            Duration length = Duration.of(micros, ChronoUnit.MICROS);
            throw ValueRules.doesNotFit(type.isInstant() ? Instant.EPOCH.plus(length) : length, type);
        }
        return stored;
    }
}
