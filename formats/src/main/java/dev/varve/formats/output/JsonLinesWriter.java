package dev.varve.formats.output;

import dev.varve.formats.text.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;

/** One JSON object a row, with every column as a key, null or not. */
final class JsonLinesWriter implements BatchWriter {
    private final OutputStream out;
    private final List<ColumnPrinter> printers;
    private final List<Bytes> keys;
    private final Bytes text = new Bytes();
    private final boolean inArray;
    private boolean started;

    /** What comes between the rows. */
    enum Joining {
        LINES,
        ARRAY
    }

    JsonLinesWriter(Schema schema, Joining joining, OutputStream out) {
        this.inArray = joining == Joining.ARRAY;
        text.add(inArray ? "[" : "");
        this.out = out;
        this.printers = ColumnPrinter.allOf(schema);
        this.keys = schema.getFields().stream().map(JsonLinesWriter::key).toList();
    }

    @Override
    public void write(VectorSchemaRoot batch) throws IOException {
        for (int row = 0; row < batch.getRowCount(); row++) {
            if (inArray && started) {
                text.add(',');
            }
            started = true;
            text.add('{');
            for (int column = 0; column < printers.size(); column++) {
                if (column > 0) {
                    text.add(',');
                }
                text.add(keys.get(column));
                printers.get(column).printJson(batch.getVector(column), row, text);
            }
            text.add('}');
            if (!inArray) {
                text.add('\n');
            }
            if (text.size() >= BLOCK_BYTES) {
                text.drainTo(out);
            }
        }
    }

    @Override
    public void finish() throws IOException {
        text.add(inArray ? "]" : "");
        text.drainTo(out);
    }

    private static Bytes key(Field field) {
        Bytes name = new Bytes();
        name.add(field.getName());
        Bytes key = new Bytes();
        JsonString.print(name, key);
        key.add(':');
        return key;
    }
}
