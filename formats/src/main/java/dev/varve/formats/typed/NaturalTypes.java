package dev.varve.formats.typed;

import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import java.security.Timestamp;
import java.time.Duration;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.parquet.io.api.Binary;

/** The column type that holds an Arrow field's values best. */
final class NaturalTypes {
    private static final int DIGITS_IN_A_LONG = 18;

    private NaturalTypes() {}

    /** Empty for a nested field, and any other that no column can hold. */
    static Optional<ColumnType> of(Field field) {
        return ArrowTypes.typeOf(field)
                .filter(declared -> ArrowTypes.arrowType(declared).getTypeID()
                        == storage(field).getTypeID())
                .filter(declared ->
                        declared.layout() != Layout.LIST || undeclared(field).isPresent())
                .or(() -> undeclared(field));
    }

    static ArrowType storage(Field field) {
        return field.getType() instanceof ArrowType.ExtensionType extension ? extension.storageType() : field.getType();
    }

    static boolean isList(Field field) {
        return switch (storage(field).getTypeID()) {
            case List, LargeList, FixedSizeList -> field.getChildren().size() == 1;
            default -> false;
        };
    }

    /** The elements of a list, or else the field itself. */
    static Field leaf(Field field) {
        return isList(field) ? field.getChildren().get(0) : field;
    }

    private static Optional<ColumnType> undeclared(Field field) {
        if (!isList(field)) {
            return scalar(field);
        }
        return of(leaf(field))
                .filter(type -> type.layout() != Layout.LIST && type != ColumnType.BYTES && type != ColumnType.MIXED)
                .map(type -> switch (type) {
                    case STRING, CHAR -> ColumnType.SYMBOLS;
                    case BYTE -> ColumnType.SHORTS;
                    default -> type.plural();
                });
    }

    private static Optional<ColumnType> scalar(Field field) {
        ArrowType type = storage(field);
        return Optional.ofNullable(
                switch (type.getTypeID()) {
                    case Bool -> ColumnType.BOOLEAN;
                    case Int -> integer((ArrowType.Int) type);
                    case FloatingPoint ->
                        ((ArrowType.FloatingPoint) type).getPrecision() == FloatingPointPrecision.DOUBLE
                                ? ColumnType.FLOAT
                                : ColumnType.REAL;
                    case Decimal ->
                        type instanceof ArrowType.Decimal decimal
                                        && decimal.getScale() == 0
                                        && decimal.getPrecision() <= DIGITS_IN_A_LONG
                                ? ColumnType.LONG
                                : ColumnType.FLOAT;
                    case Utf8, LargeUtf8, Utf8View, Null ->
                        field.getMetadata().containsKey(TypedFile.INSTANTS_KEY)
                                ? ColumnType.TIMESTAMP
                                : ColumnType.STRING;
                    case Binary, LargeBinary, BinaryView -> ColumnType.BYTES;
                    case FixedSizeBinary ->
                        ((ArrowType.FixedSizeBinary) type).getByteWidth() == ColumnType.GUID.width()
                                        && (field.getType() instanceof ArrowType.ExtensionType
                                                || field.getMetadata().containsValue("arrow.uuid"))
                                ? ColumnType.GUID
                                : ColumnType.BYTES;
                    case Date -> ColumnType.DATE;
                    case Timestamp -> ColumnType.TIMESTAMP;
                    case Time -> duration(((ArrowType.Time) type).getUnit());
                    case Duration -> duration(((ArrowType.Duration) type).getUnit());
                    default -> null;
                });
    }

    private static ColumnType integer(ArrowType.Int type) {
        return switch (type.getBitWidth() + (type.getIsSigned() ? 0 : 1)) {
            case 9 -> ColumnType.BYTE;
            case 8, 16 -> ColumnType.SHORT;
            case 17, 32 -> ColumnType.INT;
            default -> ColumnType.LONG;
        };
    }

    private static ColumnType duration(org.apache.arrow.vector.types.TimeUnit unit) {
        return switch (unit) {
            case SECOND -> ColumnType.SECOND;
            case MILLISECOND -> ColumnType.TIME;
            case MICROSECOND, NANOSECOND -> ColumnType.TIMESPAN;
        };
    }
}
