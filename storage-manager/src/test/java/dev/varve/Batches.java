package dev.varve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DurationVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.FixedSizeBinaryVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.UInt1Vector;
import org.apache.arrow.vector.VarBinaryVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorLoader;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.types.pojo.Schema;

/** Arrow batches to and from rows of Java values, written with Arrow's own setters and none of the engine's code. */
final class Batches {
    static final BufferAllocator ALLOCATOR = new RootAllocator();

    private Batches() {}

    static List<Object> row(Object... values) {
        return Arrays.asList(values);
    }

    static VectorSchemaRoot of(Schema schema, List<List<Object>> rows) {
        VectorSchemaRoot root = VectorSchemaRoot.create(schema, ALLOCATOR);
        root.allocateNew();
        for (int row = 0; row < rows.size(); row++) {
            for (int column = 0; column < schema.getFields().size(); column++) {
                set(root.getVector(column), row, rows.get(row).get(column));
            }
        }
        root.setRowCount(rows.size());
        return root;
    }

    /** A reader of an Arrow stream that has the rows in batches of some size. */
    static ArrowReader reader(Schema schema, List<List<Object>> rows, int batchRows) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (VectorSchemaRoot root = VectorSchemaRoot.create(schema, ALLOCATOR);
                ArrowStreamWriter writer = new ArrowStreamWriter(root, null, bytes)) {
            writer.start();
            for (int from = 0; from < rows.size(); from += batchRows) {
                try (VectorSchemaRoot batch = of(schema, rows.subList(from, Math.min(rows.size(), from + batchRows)));
                        ArrowRecordBatch message = new VectorUnloader(batch).getRecordBatch()) {
                    new VectorLoader(root).load(message);
                    writer.writeBatch();
                }
            }
            writer.end();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new ArrowStreamReader(new ByteArrayInputStream(bytes.toByteArray()), ALLOCATOR);
    }

    static void append(Database db, String table, List<List<Object>> rows) {
        try (VectorSchemaRoot batch = of(db.schema(table), rows)) {
            db.append(table, batch);
        }
    }

    static long load(Database db, String table, List<List<Object>> rows, LoadMode mode) {
        try (ArrowReader reader = reader(db.schema(table), rows, 1 + rows.size() / 3)) {
            return db.load(table, reader, mode);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The result through Arrow. */
    static List<List<Object>> read(Database db, Query query) {
        List<List<Object>> rows = new ArrayList<>();
        try (ArrowReader reader = db.query(query)) {
            while (reader.loadNextBatch()) {
                VectorSchemaRoot root = reader.getVectorSchemaRoot();
                for (int row = 0; row < root.getRowCount(); row++) {
                    List<Object> values = new ArrayList<>();
                    for (FieldVector vector : root.getFieldVectors()) {
                        values.add(get(vector, row));
                    }
                    rows.add(values);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return rows;
    }

    static List<List<Object>> read(Database db, String json) {
        return read(db, Query.fromJson(json.replace('\'', '"')));
    }

    /** The result through the row cursor. */
    static List<List<Object>> walk(Database db, Query query) {
        return walk(db.cursor(query));
    }

    static List<List<Object>> walk(RowCursor cursor) {
        List<List<Object>> rows = new ArrayList<>();
        try (cursor) {
            while (cursor.next()) {
                rows.add(IntStream.range(0, cursor.columnNames().size())
                        .mapToObj(cursor::value)
                        .map(value -> value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value)
                        .toList());
            }
        }
        return rows;
    }

    /** Binary values are byte buffers here, since those compare by content. */
    private static void set(FieldVector vector, int row, Object value) {
        if (value == null) {
            vector.setNull(row);
        } else if (vector instanceof ListVector list) {
            List<?> items = (List<?>) value;
            int start = list.startNewValue(row);
            for (int i = 0; i < items.size(); i++) {
                set(list.getDataVector(), start + i, items.get(i));
            }
            list.endValue(row, items.size());
        } else {
            setScalar(vector, row, value);
        }
    }

    private static void setScalar(FieldVector vector, int row, Object value) {
        switch (typeOf(vector)) {
            case BOOLEAN -> ((BitVector) vector).setSafe(row, (Boolean) value ? 1 : 0);
            case GUID -> ((FixedSizeBinaryVector) vector).setSafe(row, bytes((UUID) value));
            case BYTE, SHORT, INT, LONG ->
                ((BaseIntVector) vector).setWithPossibleTruncate(row, ((Number) value).longValue());
            case REAL -> ((Float4Vector) vector).setSafe(row, (Float) value);
            case FLOAT -> ((Float8Vector) vector).setSafe(row, (Double) value);
            case CHAR, SYMBOL, STRING -> ((VarCharVector) vector).setSafe(row, ((String) value).getBytes(UTF_8));
            case TIMESTAMP ->
                ((TimeStampVector) vector)
                        .setSafe(
                                row,
                                Duration.between(Instant.EPOCH, (Instant) value).toNanos());
            case DATETIME -> ((TimeStampVector) vector).setSafe(row, ((Instant) value).toEpochMilli());
            case MONTH ->
                ((DateDayVector) vector)
                        .setSafe(row, (int) ((YearMonth) value).atDay(1).toEpochDay());
            case DATE -> ((DateDayVector) vector).setSafe(row, (int) ((LocalDate) value).toEpochDay());
            case TIMESPAN -> ((DurationVector) vector).setSafe(row, ((Duration) value).toNanos());
            case MINUTE, SECOND -> ((DurationVector) vector).setSafe(row, ((Duration) value).toSeconds());
            case TIME -> ((DurationVector) vector).setSafe(row, ((Duration) value).toMillis());
            default -> ((VarBinaryVector) vector).setSafe(row, bytes((ByteBuffer) value));
        }
    }

    private static Object get(FieldVector vector, int row) {
        if (vector.isNull(row)) {
            return null;
        }
        if (vector instanceof ListVector list) {
            return IntStream.range(list.getElementStartIndex(row), list.getElementEndIndex(row))
                    .mapToObj(item -> get(list.getDataVector(), item))
                    .toList();
        }
        Object value = vector.getObject(row);
        return switch (typeOf(vector)) {
            case GUID ->
                new UUID(
                        ByteBuffer.wrap((byte[]) value).getLong(0),
                        ByteBuffer.wrap((byte[]) value).getLong(8));
            case BYTE -> (short) ((UInt1Vector) vector).getValueAsLong(row);
            case CHAR, SYMBOL, STRING -> value.toString();
            case TIMESTAMP -> Instant.EPOCH.plusNanos((Long) value);
            case DATETIME -> Instant.ofEpochMilli((Long) value);
            case MONTH -> YearMonth.from(LocalDate.ofEpochDay((Integer) value));
            case DATE -> LocalDate.ofEpochDay((Integer) value);
            case BYTES, MIXED -> ByteBuffer.wrap((byte[]) value);
            default -> value;
        };
    }

    static byte[] bytes(UUID uuid) {
        return ByteBuffer.allocate(16)
                .putLong(uuid.getMostSignificantBits())
                .putLong(uuid.getLeastSignificantBits())
                .array();
    }

    static byte[] bytes(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        return bytes;
    }

    private static ColumnType typeOf(FieldVector vector) {
        return ArrowTypes.typeOf(vector.getField()).orElseThrow();
    }
}
