package dev.varve.formats.typed;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.varve.fault.Fault;
import dev.varve.formats.read.BadRow;
import dev.varve.formats.read.Batch;
import dev.varve.formats.read.Batches;
import dev.varve.formats.read.ColumnMatcher;
import dev.varve.formats.read.Origin;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Reject;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.Notation;
import dev.varve.formats.text.Visible;
import dev.varve.vector.Column;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorLoader;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.types.pojo.Field;

/** A typed file's rows under a table's names, in Arrow types that the engine takes. It closes the file with itself. */
public final class Fitting implements Batches {
    private static final JsonFactory JSON = new JsonFactory();

    private final TypedFile file;
    private final Origin origin;
    private final BufferAllocator allocator;
    private final int[] fields;
    private final List<Column> columns = new ArrayList<>();
    private final List<Optional<Recoding>> recodings = new ArrayList<>();
    private long rowsBefore;

    public Fitting(TypedFile file, Target target, ReadOptions options, BufferAllocator allocator) {
        this.file = file;
        this.origin = new Origin(file.name(), Origin.Unit.ROW);
        this.allocator = allocator;
        try {
            int[] inTable = match(file.fields(), target, options);
            fields = IntStream.range(0, inTable.length)
                    .filter(field -> inTable[field] != ColumnMatcher.SKIPPED)
                    .toArray();
            for (int index : fields) {
                Field field = file.fields().get(index);
                Column column = target.columns().get(inTable[index]);
                Notation notation = options.notationOf(column.name());
                boolean recoded = Recoding.isNeeded(
                        field, NaturalTypes.of(field).orElseThrow(), column.type(), notation, target.conversions());
                columns.add(column);
                recodings.add(recoded ? Optional.of(new Recoding(column, notation)) : Optional.empty());
            }
        } catch (BadRow e) {
            file.close();
            throw Fault.input(file.name() + ": " + e.getMessage());
        }
    }

    /** Bad rows are always among the batch's rejects. */
    @Override
    public Optional<Batch> next() throws IOException {
        return file.next(fields).map(this::fit);
    }

    @Override
    public void close() {
        file.close();
    }

    private Batch fit(List<FieldVector> source) {
        int rows = source.get(0).getValueCount();
        long first = rowsBefore + 1;
        rowsBefore += rows;
        List<Cells> cells = source.stream()
                .map(vector -> new Cells(vector, file.dictionaries()))
                .toList();
        List<FieldVector> vectors = new ArrayList<>();
        Batch batch = new Batch(
                origin, vectors, rows, file.dictionaries(), row -> first + row, row -> json(cells, row), List.of());
        Map<Integer, Reject> bad = new HashMap<>();
        for (int c = 0; c < source.size(); c++) {
            String name = columns.get(c).name();
            Optional<Recoding> recoding = recodings.get(c);
            vectors.add(
                    recoding.isEmpty()
                            ? renamed(Cells.plain(source.get(c)), name)
                            : recoding.get()
                                    .apply(
                                            cells.get(c),
                                            rows,
                                            (row, cause) -> bad.computeIfAbsent(row, r -> batch.reject(r, name, cause)),
                                            allocator));
        }
        return batch.without(bad, allocator);
    }

    private FieldVector renamed(FieldVector vector, String name) {
        Field field = new Field(
                name, vector.getField().getFieldType(), vector.getField().getChildren());
        FieldVector shared = field.createVector(allocator);
        int rows = vector.getValueCount();
        try (ArrowRecordBatch buffers = new VectorUnloader(
                        new VectorSchemaRoot(List.of(vector.getField()), List.of(vector), rows))
                .getRecordBatch()) {
            new VectorLoader(new VectorSchemaRoot(List.of(field), List.of(shared), 0)).load(buffers);
        }
        return shared;
    }

    private String json(List<Cells> cells, int row) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            json.writeStartObject();
            for (int c = 0; c < cells.size(); c++) {
                json.writeFieldName(columns.get(c).name());
                cells.get(c).writeJson(row, json);
            }
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static int[] match(List<Field> fields, Target target, ReadOptions options) {
        ColumnMatcher matcher = new ColumnMatcher(target, options);
        for (Field field : fields) {
            if (NaturalTypes.of(field).isEmpty() && !options.skips(field.getName())) {
                throw new BadRow("the column " + Visible.excerpt(field.getName())
                        + (field.getType().isComplex() ? " is nested" : " is of type " + field.getType())
                        + ", and cannot be stored; --skip would leave it out");
            }
        }
        int[] columns = fields.stream().anyMatch(field -> field.getName().isBlank())
                ? fields.stream()
                        .mapToInt(field -> matcher.columnOf(field.getName()))
                        .toArray()
                : matcher.columnsOf(fields.stream().map(Field::getName).toList());
        matcher.requireAll(columns);
        return columns;
    }
}
