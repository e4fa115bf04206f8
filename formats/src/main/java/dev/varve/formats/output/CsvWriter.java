package dev.varve.formats.output;

import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.Keywords;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Schema;

/** CSV with commas. A null is an empty field, and a value is quoted only if it would otherwise read differently. */
final class CsvWriter implements BatchWriter {
    private final OutputStream out;
    private final Formulas formulas;
    private final List<ColumnPrinter> printers;
    /** The first column in which {@code ""} reads as null, or -1. It keeps a row of nulls from looking blank. */
    private final int nullRowColumn;

    private final Bytes text = new Bytes();
    private final Bytes value = new Bytes();

    CsvWriter(Schema schema, Formulas formulas, OutputStream out) {
        this.formulas = formulas;
        this.out = out;
        this.printers = ColumnPrinter.allOf(schema);
        this.nullRowColumn = IntStream.range(0, printers.size())
                .filter(column -> printers.get(column).type() != ColumnType.STRING)
                .findFirst()
                .orElse(-1);
        for (int column = 0; column < printers.size(); column++) {
            separate(column);
            value.clear();
            value.add(schema.getFields().get(column).getName());
            addValue();
        }
        text.add('\n');
    }

    @Override
    public void write(VectorSchemaRoot batch) throws IOException {
        for (int row = 0; row < batch.getRowCount(); row++) {
            int start = text.size();
            for (int column = 0; column < printers.size(); column++) {
                separate(column);
                addField(printers.get(column), batch.getVector(column), row);
            }
            if (text.size() - start == printers.size() - 1) {
                text.truncate(start);
                addNullRow();
            }
            text.add('\n');
            if (text.size() >= BLOCK_BYTES) {
                text.drainTo(out);
            }
        }
    }

    @Override
    public void finish() throws IOException {
        text.drainTo(out);
    }

    private void addField(ColumnPrinter printer, FieldVector column, int row) {
        if (printer.isNull(column, row)) {
            return;
        }
        if (printer.type().isText() || printer.type().layout() == Layout.LIST) {
            value.clear();
            printer.print(column, row, value);
            addValue();
        } else {
            printer.print(column, row, text);
        }
    }

    private void addNullRow() {
        for (int column = 0; column < printers.size(); column++) {
            separate(column);
            text.add(column == nullRowColumn ? "\"\"" : "");
        }
    }

    private void separate(int column) {
        if (column > 0) {
            text.add(',');
        }
    }

    private void addValue() {
        boolean escaped = formulas == Formulas.ESCAPE && formulas.escapes(value.toString());
        if (!escaped && !needsQuotes(value.array(), value.size())) {
            text.add(value);
            return;
        }
        text.add(escaped ? "\"'" : "\"");
        for (int at = 0; at < value.size(); at++) {
            if (value.array()[at] == '"') {
                text.add('"');
            }
            text.add(value.array()[at]);
        }
        text.add('"');
    }

    /** Other delimiters count too, since readers guess, and so do words that they may take for null. */
    private static boolean needsQuotes(byte[] bytes, int size) {
        if (Keywords.isNull(bytes, 0, size) || bytes[0] == ' ' || bytes[size - 1] == ' ') {

            return true;
        }
        for (int at = 0; at < size; at++) {
            byte next = bytes[at];
            if (next == ',' || next == ';' || next == '|' || next == '"' || (next >= 0 && next < ' ')) {
                return true;
            }
        }
        return false;
    }
}
