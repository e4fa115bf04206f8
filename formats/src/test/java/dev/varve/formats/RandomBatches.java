package dev.varve.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DurationVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.FixedSizeBinaryVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.types.pojo.Schema;

/** Seeded values of every type, rich in nulls, extremes and text that means something to CSV or JSON. */
final class RandomBatches {
    private static final long[] EXTREMES = {Long.MIN_VALUE, Long.MAX_VALUE, -1, 0};
    private static final double[] ODD_FLOATS = {
        -0.0, Double.MIN_VALUE, Double.MAX_VALUE, Float.MIN_VALUE, Float.MAX_VALUE, Double.NEGATIVE_INFINITY, 1e21
    };
    private static final List<String> CHARS =
            List.of("a", "0", " ", "\t", ",", ";", "\"", "\\", "\n", "\r", "\0", "é", "語", "😀", "\ufffd", "\ufeff");
    private static final List<String> WORDS = List.of("NA", "null", "\r\n", "\"\"", "[]", "0N");

    private final Random random;

    RandomBatches(long seed) {
        random = new Random(seed);
    }

    VectorSchemaRoot batch(List<ColumnType> types, int rows, BufferAllocator allocator) {
        Schema schema = new Schema(
                types.stream().map(type -> ArrowTypes.field(type.qName(), type)).toList());
        VectorSchemaRoot batch = VectorSchemaRoot.create(schema, allocator);
        batch.allocateNew();
        for (int column = 0; column < types.size(); column++) {
            for (int row = 0; row < rows; row++) {
                maybeSet(types.get(column), batch.getVector(column), row);
            }
        }
        batch.setRowCount(rows);
        return batch;
    }

    private void maybeSet(ColumnType type, FieldVector column, int row) {
        if (random.nextInt(5) == 0) {
            column.setNull(row);
        } else if (type.layout() == Layout.LIST) {
            ListVector list = (ListVector) column;
            int first = list.startNewValue(row);
            int size = random.nextInt(4);
            for (int i = 0; i < size; i++) {
                maybeSet(type.element(), list.getDataVector(), first + i);
            }
            list.endValue(row, size);
        } else {
            set(type, column, row);
        }
    }

    private void set(ColumnType type, FieldVector column, int row) {
        long bits = random.nextInt(4) == 0 ? EXTREMES[random.nextInt(4)] : random.nextLong() >> random.nextInt(64);
        switch (type) {
            case BOOLEAN -> ((BitVector) column).setSafe(row, random.nextInt(2));
            case GUID -> ((FixedSizeBinaryVector) column).setSafe(row, bytes(16));
            case BYTE, SHORT, INT, LONG ->
                ((BaseIntVector) column).setWithPossibleTruncate(row, bits >> (64 - 8 * type.width()));
            case REAL -> ((Float4Vector) column).setSafe(row, (float) floating());
            case FLOAT -> ((Float8Vector) column).setSafe(row, floating());
            case TIMESTAMP, DATETIME -> ((TimeStampVector) column).setSafe(row, bits);
            case DATE -> ((DateDayVector) column).setSafe(row, (int) (bits >> 32));
            case MONTH ->
                ((DateDayVector) column).setSafe(row, (int)
                        LocalDate.ofEpochDay(bits >> 33).withDayOfMonth(1).toEpochDay());
            case MINUTE -> ((DurationVector) column).setSafe(row, bits - bits % 60);
            case TIMESPAN, SECOND, TIME -> ((DurationVector) column).setSafe(row, bits);
            default -> ((BaseVariableWidthVector) column).setSafe(row, variable(type));
        }
    }

    private double floating() {
        return switch (random.nextInt(4)) {
            case 0 -> ODD_FLOATS[random.nextInt(ODD_FLOATS.length)];
            case 1 -> random.nextInt() / 100.0;
            case 2 -> Math.scalb(random.nextGaussian(), random.nextInt(-80, 80));
            default -> Math.scalb(random.nextGaussian(), random.nextInt(-1080, 1030));
        };
    }

    private byte[] variable(ColumnType type) {
        if (!type.isText()) {
            return bytes(random.nextInt(12));
        }
        StringBuilder text = new StringBuilder();
        int pieces = type == ColumnType.CHAR ? 1 : random.nextInt(type == ColumnType.STRING ? 0 : 1, 6);
        for (int i = 0; i < pieces; i++) {
            List<String> choices = type != ColumnType.CHAR && random.nextInt(4) == 0 ? WORDS : CHARS;
            text.append(choices.get(random.nextInt(choices.size())));
        }
        return text.toString().getBytes(UTF_8);
    }

    private byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }
}
