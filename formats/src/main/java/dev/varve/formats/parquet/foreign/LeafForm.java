package dev.varve.formats.parquet.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.parquet.encoding.Damage;
import dev.varve.formats.typed.TypedFile;
import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.arrow.memory.util.Float16;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DecimalType;
import org.apache.parquet.format.IntType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * How the values of one Parquet type become Arrow's.
 *
 * @param layout a column type that lays its values out as the Arrow type does
 */
record LeafForm(FieldType arrow, ColumnType layout, BiConsumer<Value, ColumnBuilder> adder) {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;
    private static final int DECIMAL_BYTES = 16;
    private static final int MOST_SCALE = 100;
    private static final BiConsumer<Value, ColumnBuilder> BITS = Value::addBitsTo;
    private static final BiConsumer<Value, ColumnBuilder> BYTES = Value::addBytesTo;

    /** Whether a value is stored as it is read. */
    boolean isVerbatim() {
        return adder == BITS || adder == BYTES;
    }

    /**
     * Empty for a type that no column holds. {@code declared} is the one that Varve wrote the column from, if it did.
     */
    static Optional<LeafForm> of(SchemaElement leaf, Optional<ColumnType> declared) {
        LogicalType logical = Annotations.of(leaf);
        if (logical.isSetDECIMAL()) {
            return Optional.of(decimal(leaf.getType(), logical.getDECIMAL()));
        }
        return Optional.ofNullable(
                switch (leaf.getType()) {
                    case BOOLEAN -> word(ColumnType.BOOLEAN);
                    case FLOAT -> word(ColumnType.REAL);
                    case DOUBLE -> word(ColumnType.FLOAT);
                    case INT32 -> int32(logical);
                    case INT64 ->
                        declared.filter(ColumnType::isDuration)
                                .map(LeafForm::word)
                                .orElseGet(() -> int64(logical));
                    case INT96 ->
                        new LeafForm(
                                new FieldType(true, ArrowType.Utf8.INSTANCE, null, Map.of(TypedFile.INSTANTS_KEY, "")),
                                ColumnType.SYMBOL,
                                LeafForm::addInt96);
                    case BYTE_ARRAY ->
                        bytes(
                                logical.isSetSTRING() || logical.isSetENUM() || logical.isSetJSON()
                                        ? ColumnType.STRING
                                        : ColumnType.BYTES);
                    case FIXED_LEN_BYTE_ARRAY -> fixed(leaf, logical);
                });
    }

    private static LeafForm int32(LogicalType logical) {
        if (logical.isSetDATE()) {
            return word(ColumnType.DATE);
        }
        if (logical.isSetTIME()) {
            return word(ColumnType.TIME);
        }
        IntType integer = logical.isSetINTEGER() ? logical.getINTEGER() : new IntType((byte) Integer.SIZE, true);
        if (integer.isIsSigned()) {
            return word(integer.getBitWidth() < Integer.SIZE ? ColumnType.SHORT : ColumnType.INT);
        }
        return integer.getBitWidth() < Integer.SIZE
                ? word(integer.getBitWidth() == Byte.SIZE ? ColumnType.BYTE : ColumnType.INT)
                : word(new ArrowType.Int(Integer.SIZE, false), ColumnType.INT);
    }

    private static LeafForm int64(LogicalType logical) {
        if (logical.isSetTIMESTAMP()) {
            TimestampType time = logical.getTIMESTAMP();
            return word(
                    new ArrowType.Timestamp(unit(time.getUnit()), time.isIsAdjustedToUTC() ? "UTC" : null),
                    ColumnType.LONG);
        }
        if (logical.isSetTIME()) {
            return word(new ArrowType.Duration(unit(logical.getTIME().getUnit())), ColumnType.LONG);
        }
        return word(
                new ArrowType.Int(
                        Long.SIZE,
                        !logical.isSetINTEGER() || logical.getINTEGER().isIsSigned()),
                ColumnType.LONG);
    }

    private static @Nullable LeafForm fixed(SchemaElement leaf, LogicalType logical) {
        if (leaf.getConverted_type() == ConvertedType.INTERVAL || leaf.getType_length() <= 0) {
            return null;
        }
        if (logical.isSetFLOAT16()) {
            return new LeafForm(
                    word(ColumnType.REAL).arrow,
                    ColumnType.REAL,
                    (value, into) -> into.addStored(Float.floatToRawIntBits(
                            Float16.toFloat(value.littleEndian().getShort()))));
        }
        if (logical.isSetUUID() && leaf.getType_length() == ColumnType.GUID.width()) {
            return new LeafForm(
                    ArrowTypes.field("", ColumnType.GUID).getFieldType(), ColumnType.GUID, (value, into) -> {
                        Damage.unless(
                                value.to - value.from == ColumnType.GUID.width(),
                                "a value is not of its column's length");
                        into.addStored(value.bytes, value.from, value.to);
                    });
        }
        return bytes(ColumnType.BYTES);
    }

    /** Parquet's are big-endian and of any length, and Arrow's little-endian in 16 bytes, as a guid is laid out. */
    private static LeafForm decimal(Type physical, DecimalType type) {
        Damage.unless(type.getScale() >= 0 && type.getScale() <= MOST_SCALE, "a decimal's scale is out of range");
        boolean isNumber = physical == Type.INT32 || physical == Type.INT64;
        FieldType arrow = FieldType.nullable(
                new ArrowType.Decimal(type.getPrecision(), type.getScale(), DECIMAL_BYTES * Byte.SIZE));
        return new LeafForm(arrow, ColumnType.GUID, (value, into) -> {
            BigInteger unscaled = isNumber
                    ? BigInteger.valueOf(value.bits)
                    : new BigInteger(value.bytes, value.from, value.to - value.from);
            Damage.unless(unscaled.bitLength() < DECIMAL_BYTES * Byte.SIZE, "a decimal has more than 38 digits");
            ByteBuffer halves = ByteBuffer.allocate(DECIMAL_BYTES).order(ByteOrder.LITTLE_ENDIAN);
            halves.putLong(unscaled.longValue())
                    .putLong(unscaled.shiftRight(Long.SIZE).longValue());
            into.addStored(halves.array(), 0, DECIMAL_BYTES);
        });
    }

    /** Nanoseconds into a day, and then its Julian number. It names no zone. */
    private static void addInt96(Value value, ColumnBuilder into) {
        ByteBuffer parts = value.littleEndian();
        long nanos = parts.getLong();
        byte[] text = LocalDate.ofEpochDay(parts.getInt() - JULIAN_DAY_OF_1970)
                .atStartOfDay()
                .plusNanos(nanos)
                .toString()
                .getBytes(UTF_8);
        into.addStored(text, 0, text.length);
    }

    static LeafForm word(ColumnType type) {
        return word(ArrowTypes.arrowType(type), type);
    }

    private static LeafForm word(ArrowType arrow, ColumnType layout) {
        return new LeafForm(FieldType.nullable(arrow), layout, BITS);
    }

    /** A symbol's builder holds plain bytes, and unlike a string's can be that of a list's elements. */
    private static LeafForm bytes(ColumnType type) {
        return new LeafForm(FieldType.nullable(ArrowTypes.arrowType(type)), ColumnType.SYMBOL, BYTES);
    }

    private static TimeUnit unit(org.apache.parquet.format.TimeUnit unit) {
        return unit.isSetMILLIS()
                ? TimeUnit.MILLISECOND
                : unit.isSetMICROS() ? TimeUnit.MICROSECOND : TimeUnit.NANOSECOND;
    }
}
