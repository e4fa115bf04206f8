package dev.varve.formats.output;

import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.FloatText;
import dev.varve.formats.text.Hex;
import dev.varve.formats.text.TimePrinter;
import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.BitVectorHelper;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;

/** Writes the values of one column as text, straight from Arrow's buffers. Not thread-safe. */
final class ColumnPrinter {
    private interface Form {
        void print(FieldVector column, int row, Bytes out);
    }

    private final ColumnType type;
    private final Form form;
    private final Bytes scratch = new Bytes();

    private ColumnPrinter(Field field) {
        type = ArrowTypes.typeOf(field)
                .orElseThrow(() -> new IllegalArgumentException("the field " + field + " has no column type"));
        form = formOf(field);
    }

    static List<ColumnPrinter> allOf(Schema schema) {
        return schema.getFields().stream().map(ColumnPrinter::new).toList();
    }

    ColumnType type() {
        return type;
    }

    /** As everywhere, NaN counts as null. */
    boolean isNull(FieldVector column, int row) {
        return column.isNull(row) || (type.isFloating() && Double.isNaN(floating(column, row)));
    }

    /** Adds a value that is not null, with no quotes or escapes of its own. */
    void print(FieldVector column, int row, Bytes out) {
        form.print(column, row, out);
    }

    void printJson(FieldVector column, int row, Bytes out) {
        if (isNull(column, row)) {
            out.add("null");
        } else if (type.isText()) {
            scratch.clear();
            print(column, row, scratch);
            JsonString.print(scratch, out);
        } else if (isBareInJson(column, row)) {
            print(column, row, out);
        } else {
            out.add('"');
            print(column, row, out);
            out.add('"');
        }
    }

    private boolean isBareInJson(FieldVector column, int row) {
        return type.isFloating()
                ? Double.isFinite(floating(column, row))
                : type.isInteger() || type == ColumnType.BOOLEAN || type.layout() == Layout.LIST;
    }

    private Form formOf(Field field) {
        if (type.layout() == Layout.LIST) {
            return listOf(new ColumnPrinter(field.getChildren().get(0)));
        }
        return switch (type) {
            case BOOLEAN ->
                (column, row, out) -> out.add(BitVectorHelper.get(column.getDataBuffer(), row) == 0 ? "false" : "true");
            case BYTE, SHORT, INT, LONG -> this::printInteger;
            case REAL -> (column, row, out) -> out.add(FloatText.ofReal((float) floating(column, row)));
            case FLOAT -> (column, row, out) -> out.add(FloatText.ofFloat(floating(column, row)));
            case CHAR, SYMBOL, STRING -> ColumnPrinter::copyVariable;
            case BYTES, MIXED -> this::printBytes;
            case GUID -> this::printGuid;
            default -> {
                TimePrinter times = new TimePrinter(type, zoneOf(field));
                yield (column, row, out) -> times.printUnambiguously(integer(column, row), out);
            }
        };
    }

    private static Form listOf(ColumnPrinter elements) {
        return (column, row, out) -> {
            FieldVector child = column.getChildrenFromFields().get(0);
            int first = offset(column, row);
            int end = offset(column, row + 1);
            out.add('[');
            for (int element = first; element < end; element++) {
                if (element > first) {
                    out.add(',');
                }
                elements.printJson(child, element, out);
            }
            out.add(']');
        };
    }

    private void printInteger(FieldVector column, int row, Bytes out) {
        long value = integer(column, row);
        if (value < 0) {
            out.add('-');
        }
        out.addDigits(value, 1);
    }

    private void printBytes(FieldVector column, int row, Bytes out) {
        scratch.clear();
        copyVariable(column, row, scratch);
        Hex.printBytes(scratch, out);
    }

    private void printGuid(FieldVector column, int row, Bytes out) {
        scratch.clear();
        copy(column, (long) row * type.width(), type.width(), scratch);
        Hex.printGuid(scratch, out);
    }

    private long integer(FieldVector column, int row) {
        ArrowBuf data = column.getDataBuffer();
        long at = (long) row * type.width();
        return switch (type.width()) {
            case 1 -> Byte.toUnsignedLong(data.getByte(at));
            case 2 -> data.getShort(at);
            case 4 -> data.getInt(at);
            default -> data.getLong(at);
        };
    }

    private double floating(FieldVector column, int row) {
        long bits = integer(column, row);
        return type == ColumnType.REAL ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    }

    private static void copyVariable(FieldVector column, int row, Bytes out) {
        int start = offset(column, row);
        copy(column, start, offset(column, row + 1) - start, out);
    }

    private static void copy(FieldVector column, long start, int length, Bytes out) {
        int at = out.extend(length);
        column.getDataBuffer().getBytes(start, out.array(), at, length);
    }

    private static int offset(FieldVector column, int row) {
        return column.getOffsetBuffer().getInt((long) row * Integer.BYTES);
    }

    private static ZoneId zoneOf(Field field) {
        return field.getType() instanceof ArrowType.Timestamp instant && instant.getTimezone() != null
                ? ZoneId.of(instant.getTimezone()).normalized()
                : ZoneOffset.UTC;
    }
}
