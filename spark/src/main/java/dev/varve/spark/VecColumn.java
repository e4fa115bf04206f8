package dev.varve.spark;

import dev.varve.memory.Native;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.value.JavaValues;
import dev.varve.vector.Vec;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarMap;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A block's column as Spark reads it, without a copy. */
final class VecColumn extends ColumnVector {
    private final Vec vec;
    private final ColumnType own;
    private final boolean countsMicros;
    private final long textAddress;
    private final @Nullable VecColumn elements;

    VecColumn(Vec vec, ColumnType own, Options.Nanos nanos) {
        super(Types.of(own, nanos));
        this.vec = vec;
        this.own = own;
        this.countsMicros = Types.countsMicros(own, nanos);
        this.textAddress = own.isText() && vec.bytes().isDirect() ? Native.address(vec.bytes()) : 0;
        this.elements = own.layout() == Layout.LIST ? new VecColumn(vec.elements(), own.element(), nanos) : null;
    }

    /** Its reader owns the memory. */
    @Override
    public void close() {}

    @Override
    public boolean hasNull() {
        return vec.validity() != null;
    }

    @Override
    public int numNulls() {
        return vec.nullCount();
    }

    @Override
    public boolean isNullAt(int row) {
        return vec.isNull(row);
    }

    @Override
    public boolean getBoolean(int row) {
        return vec.integer(row) != 0;
    }

    @Override
    public short getShort(int row) {
        return (short) vec.integer(row);
    }

    @Override
    public int getInt(int row) {
        return (int) vec.integer(row);
    }

    @Override
    public long getLong(int row) {
        return countsMicros ? Types.toMicros(vec.integer(row), own) : vec.integer(row);
    }

    @Override
    public float getFloat(int row) {
        return (float) vec.number(row);
    }

    @Override
    public double getDouble(int row) {
        return vec.number(row);
    }

    @Override
    public @Nullable UTF8String getUTF8String(int row) {
        if (vec.isNull(row)) {
            return null;
        }
        return textAddress == 0
                ? UTF8String.fromString(String.valueOf(JavaValues.read(vec, row)))
                : UTF8String.fromAddress(null, textAddress + vec.start(row), vec.length(row));
    }

    @Override
    public byte @Nullable [] getBinary(int row) {
        return (byte[]) JavaValues.read(vec, row);
    }

    @Override
    public @Nullable ColumnarArray getArray(int row) {
        return vec.isNull(row)
                ? null
                : new ColumnarArray(elements, vec.offset(row), vec.offset(row + 1) - vec.offset(row));
    }

    @Override
    public byte getByte(int row) {
        throw noSuchType();
    }

    @Override
    public ColumnarMap getMap(int row) {
        throw noSuchType();
    }

    @Override
    public Decimal getDecimal(int row, int precision, int scale) {
        throw noSuchType();
    }

    @Override
    public ColumnVector getChild(int ordinal) {
        throw noSuchType();
    }

    private UnsupportedOperationException noSuchType() {
        return new UnsupportedOperationException("this column is of type " + type);
    }
}
