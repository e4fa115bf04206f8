package dev.varve.benchmarks.trial;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.varve.benchmarks.workload.Column;
import dev.varve.benchmarks.workload.Day;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;

/** A day as the messages that a publisher would send. */
final class Wire {
    private static final JsonFactory JSON = new JsonFactory().setRootValueSeparator("\n");

    private Wire() {}

    static List<byte[]> arrow(Day day, int rowsEach) throws IOException {
        List<byte[]> messages = new ArrayList<>();
        for (VectorSchemaRoot batch : day.batchesOf(rowsEach, Integer.MAX_VALUE)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try (ArrowStreamWriter writer = new ArrowStreamWriter(batch, null, out)) {
                writer.writeBatch();
            }
            messages.add(out.toByteArray());
        }
        return messages;
    }

    /** An object on a line for each row, with times in ISO 8601. */
    static List<byte[]> json(Day day, int rowsEach) throws IOException {
        List<byte[]> messages = new ArrayList<>();
        for (VectorSchemaRoot batch : day.batches()) {
            for (int from = 0; from < batch.getRowCount(); from += rowsEach) {
                ByteArrayOutputStream out = new ByteArrayOutputStream();
                try (JsonGenerator json = JSON.createGenerator(out)) {
                    for (int row = from; row < Math.min(from + rowsEach, batch.getRowCount()); row++) {
                        write(day.columns(), batch, row, json);
                    }
                }
                messages.add(out.toByteArray());
            }
        }
        return messages;
    }

    private static void write(List<Column> columns, VectorSchemaRoot batch, int row, JsonGenerator json)
            throws IOException {
        json.writeStartObject();
        for (Column column : columns) {
            Object value = batch.getVector(column.name()).getObject(row);
            json.writeObjectField(column.name(), value instanceof Number ? value : value.toString());
        }
        json.writeEndObject();
    }
}
