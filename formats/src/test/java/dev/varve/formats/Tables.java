package dev.varve.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.arrow.Conversions;
import dev.varve.formats.input.Input;
import dev.varve.formats.input.Rejects;
import dev.varve.formats.input.TableRows;
import dev.varve.formats.output.OutputFormat;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Reject;
import dev.varve.formats.read.Target;
import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.UInt1Vector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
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

    public static Target target(Schema schema) {
        List<Column> columns = new ArrayList<>();
        schema.getFields()
                .forEach(field -> columns.add(new Column(
                        columns.size(),
                        field.getName(),
                        ArrowTypes.typeOf(field).orElseThrow())));
        return new Target(columns, Set.of(), null, Conversions.LOSSLESS);
    }

    public static ReadOptions options(Charset encoding, int batchRows) {
        ReadOptions usual = ReadOptions.DEFAULT;
        return new ReadOptions(encoding, usual.csv(), usual.notation(), Map.of(), Map.of(), List.of(), batchRows);
    }

    public static TableRows open(Schema schema, InputStream in, ReadOptions options, BufferAllocator allocator) {
        return new TableRows(
                List.of(Input.ofStream("in.csv", in)),
                target(schema),
                options,
                null,
                TableRows.Recall.EVERY_BATCH,
                allocator);
    }

    public static List<List<Object>> read(Schema schema, byte[] file) {
        return read(schema, new ByteArrayInputStream(file), ReadOptions.DEFAULT);
    }

    public static List<List<Object>> read(Schema schema, String csv) {
        return read(schema, stream(csv), ReadOptions.DEFAULT);
    }

    public static List<List<Object>> read(Schema schema, InputStream csv, ReadOptions options) {
        try (BufferAllocator allocator = new RootAllocator();
                ArrowReader reader = open(schema, csv, options, allocator)) {
            return rows(reader);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The rows of a CSV text, written again in some format, two to a batch, and in the zones of the schema. */
    public static String convert(Schema schema, String csv, OutputFormat format) throws IOException {
        ReadOptions options = Tables.options(UTF_8, 2);
        try (BufferAllocator allocator = new RootAllocator();
                TableRows rows = open(schema, stream(csv), options, allocator);
                ArrowReader reader = new ArrowReader(allocator) {
                    @Override
                    public boolean loadNextBatch() throws IOException {
                        boolean more = rows.loadNextBatch();
                        loadRecordBatch(new VectorUnloader(rows.getVectorSchemaRoot()).getRecordBatch());
                        return more;
                    }

                    @Override
                    public long bytesRead() {
                        return rows.bytesRead();
                    }

                    @Override
                    protected void closeReadSource() {}

                    @Override
                    protected Schema readSchema() {
                        return schema;
                    }
                }) {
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

    /** Keeps the rejects in a list. */
    public static final class Kept implements Rejects {
        public final List<Reject> rows = new ArrayList<>();

        @Override
        public void add(Reject reject) {
            rows.add(reject);
        }

        @Override
        public void finish() {}
    }

    public static TableRows open(Target target, byte[] file, Rejects rejects, BufferAllocator allocator) {
        return new TableRows(
                List.of(Input.ofStream("in", new ByteArrayInputStream(file))),
                target,
                ReadOptions.DEFAULT,
                rejects,
                TableRows.Recall.LAST_BATCH,
                allocator);
    }

    public static List<List<Object>> read(Target target, byte[] file, Rejects rejects) {
        try (BufferAllocator allocator = new RootAllocator();
                ArrowReader reader = open(target, file, rejects, allocator)) {
            return rows(reader);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
