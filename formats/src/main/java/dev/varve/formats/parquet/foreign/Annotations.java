package dev.varve.formats.parquet.foreign;

import org.apache.parquet.format.DateType;
import org.apache.parquet.format.DecimalType;
import org.apache.parquet.format.IntType;
import org.apache.parquet.format.ListType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MicroSeconds;
import org.apache.parquet.format.MilliSeconds;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.TimeType;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;

/** What a column's values mean, whether the file says so in today's way or in the older one. */
final class Annotations {
    private Annotations() {}

    /** None of its members is set if the file does not say. */
    static LogicalType of(SchemaElement element) {
        if (element.isSetLogicalType() && element.getLogicalType().isSet()) {
            return element.getLogicalType();
        }
        if (!element.isSetConverted_type()) {
            return new LogicalType();
        }
        TimeUnit millis = TimeUnit.MILLIS(new MilliSeconds());
        TimeUnit micros = TimeUnit.MICROS(new MicroSeconds());
        return switch (element.getConverted_type()) {
            case UTF8, ENUM, JSON -> LogicalType.STRING(new StringType());
            case LIST -> LogicalType.LIST(new ListType());
            case DECIMAL -> LogicalType.DECIMAL(new DecimalType(element.getScale(), element.getPrecision()));
            case DATE -> LogicalType.DATE(new DateType());
            case TIME_MILLIS -> LogicalType.TIME(new TimeType(true, millis));
            case TIME_MICROS -> LogicalType.TIME(new TimeType(true, micros));
            case TIMESTAMP_MILLIS -> LogicalType.TIMESTAMP(new TimestampType(true, millis));
            case TIMESTAMP_MICROS -> LogicalType.TIMESTAMP(new TimestampType(true, micros));
            case INT_8, INT_16 -> LogicalType.INTEGER(new IntType((byte) Short.SIZE, true));
            case UINT_8 -> unsigned(Byte.SIZE);
            case UINT_16 -> unsigned(Short.SIZE);
            case UINT_32 -> unsigned(Integer.SIZE);
            case UINT_64 -> unsigned(Long.SIZE);
            default -> new LogicalType();
        };
    }

    private static LogicalType unsigned(int bits) {
        return LogicalType.INTEGER(new IntType((byte) bits, false));
    }
}
