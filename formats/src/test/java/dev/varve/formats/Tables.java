package dev.varve.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.csv.CsvOptions;
import dev.varve.formats.csv.CsvReader;
import dev.varve.formats.output.OutputFormat;
import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.UInt1Vector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.arrow.vector.util.Text;

/** Tables as lists of plain Java values, read through Arrow's own accessors. Every call also checks for leaks. */
public final class Tables {
    private Tables() {}

    /** Each column as {@code name:type}. */
    public static Schema schema(String... columns) {
        return new Schema(Arrays.stream(columns)
                .map(column -> column.split(":", -1))
                .map(parts ->
                        ArrowTypes.field(parts[0], ColumnType.named(parts[1]).orElseThrow()))
                .toList());
    }

    public static List<Object> row(Object... values) {
        return Arrays.asList(values);
    }

    public static InputStream stream(String text) {
        return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    public static List<List<Object>> read(Schema schema, String csv) {
        return read(schema, stream(csv), CsvOptions.DEFAULT);
    }

    public static List<List<Object>> read(Schema schema, InputStream csv, CsvOptions options) {
        try (BufferAllocator allocator = new RootAllocator();
                ArrowReader reader = CsvReader.open(csv, "in.csv", schema, options, allocator)) {
            return rows(reader);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The rows of a CSV text, written again in some format, two to a batch. */
    public static String convert(Schema schema, String csv, OutputFormat format) throws IOException {
        CsvOptions options = CsvOptions.DEFAULT.withBatchRows(2);
        try (BufferAllocator allocator = new RootAllocator();
                ArrowReader reader = CsvReader.open(stream(csv), "in.csv", schema, options, allocator)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            format.write(reader, out);
            return out.toString(UTF_8);
        }
    }

    public static List<List<Object>> rows(ArrowReader reader) throws IOException {
        List<List<Object>> rows = new ArrayList<>();
        while (reader.loadNextBatch()) {
            reader.getVectorSchemaRoot().getFieldVectors().forEach(column -> column.validateFull());
            rows.addAll(rows(reader.getVectorSchemaRoot()));
        }
        return rows;
    }

    public static List<List<Object>> rows(VectorSchemaRoot batch) {
        List<List<Object>> rows = new ArrayList<>();
        for (int row = 0; row < batch.getRowCount(); row++) {
            List<Object> values = new ArrayList<>();
            for (var column : batch.getFieldVectors()) {
                values.add(plain(
                        column instanceof UInt1Vector bytes ? bytes.getObjectNoOverflow(row) : column.getObject(row)));
            }
            rows.add(values);
        }
        return rows;
    }

    private static Object plain(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(Tables::plain).toList();
        }
        if (value instanceof byte[] bytes) {
            return HexFormat.of().formatHex(bytes);
        }
        return value instanceof Text text ? text.toString() : value;
    }
}
