package dev.varve.type;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;

/** The Arrow form of each column type. A field carries its q name as metadata, since several types share a form. */
public final class ArrowTypes {
    public static final String TYPE_KEY = "varve.type";

    private static final String UTC = "UTC";

    private ArrowTypes() {}

    /** A nullable field, with symbols as plain text and instants in UTC. */
    public static Field field(String name, ColumnType type) {
        return field(name, type, UTC);
    }

    /** As {@link #field(String, ColumnType)}, with timestamps and datetimes to be shown in {@code zone}. */
    public static Field field(String name, ColumnType type, String zone) {
        List<Field> children = type.layout() == Layout.LIST ? List.of(field("item", type.element(), zone)) : List.of();
        FieldType fieldType = new FieldType(true, arrowType(type, zone), null, Map.of(TYPE_KEY, type.qName()));
        return new Field(name, fieldType, children);
    }

    /** The column type of a field that {@link #field} made. */
    public static Optional<ColumnType> typeOf(Field field) {
        return Optional.ofNullable(field.getMetadata().get(TYPE_KEY)).flatMap(ColumnType::named);
    }

    public static ArrowType arrowType(ColumnType type) {
        return arrowType(type, UTC);
    }

    private static ArrowType arrowType(ColumnType type, String zone) {
        return switch (type) {
            case BOOLEAN -> ArrowType.Bool.INSTANCE;
            case GUID -> new ArrowType.FixedSizeBinary(16);
            case BYTE -> new ArrowType.Int(8, false);
            case SHORT, INT, LONG -> new ArrowType.Int(type.width() * 8, true);
            case REAL -> new ArrowType.FloatingPoint(FloatingPointPrecision.SINGLE);
            case FLOAT -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
            case CHAR, SYMBOL, STRING -> ArrowType.Utf8.INSTANCE;
            case TIMESTAMP -> new ArrowType.Timestamp(TimeUnit.NANOSECOND, zone);
            case DATETIME -> new ArrowType.Timestamp(TimeUnit.MILLISECOND, zone);
            case MONTH, DATE -> new ArrowType.Date(DateUnit.DAY);
            case TIMESPAN -> new ArrowType.Duration(TimeUnit.NANOSECOND);
            case MINUTE, SECOND -> new ArrowType.Duration(TimeUnit.SECOND);
            case TIME -> new ArrowType.Duration(TimeUnit.MILLISECOND);
            case BYTES, MIXED -> ArrowType.Binary.INSTANCE;
            default -> ArrowType.List.INSTANCE;
        };
    }
}
