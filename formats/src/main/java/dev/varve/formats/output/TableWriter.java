package dev.varve.formats.output;

import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.Visible;
import dev.varve.type.ColumnType;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Schema;

/**
 * Columns aligned for a terminal. The first rows are held back to set the widths. No value is ever cut: one that is
 * wider than its column pushes the rest of its line along.
 */
final class TableWriter implements BatchWriter {
    private static final int SAMPLE_ROWS = 1_000;
    private static final int SAMPLE_CHARS = 1 << 20;
    private static final int WIDEST_COLUMN = 80;
    private static final int GAP = 2;
    private static final String NULL = "null";

    private final OutputStream out;
    private final List<ColumnPrinter> printers;
    private final String[] names;
    private final int[] widths;
    private final List<String[]> sample = new ArrayList<>();
    private long sampleChars;
    private boolean widthsSet;

    private final Bytes text = new Bytes();
    private final Bytes value = new Bytes();

    TableWriter(Schema schema, OutputStream out) {
        this.out = out;
        this.printers = ColumnPrinter.allOf(schema);
        this.names = schema.getFields().stream()
                .map(field -> Visible.escape(field.getName()))
                .toArray(String[]::new);
        this.widths = Arrays.stream(names).mapToInt(TerminalWidth::of).toArray();
    }

    @Override
    public void write(VectorSchemaRoot batch) throws IOException {
        for (int row = 0; row < batch.getRowCount(); row++) {
            String[] cells = new String[printers.size()];
            for (int column = 0; column < cells.length; column++) {
                cells[column] = cell(printers.get(column), batch.getVector(column), row);
            }
            if (widthsSet) {
                addLine(cells);
            } else {
                addToSample(cells);
            }
        }
    }

    @Override
    public void finish() throws IOException {
        if (!widthsSet) {
            releaseSample();
        }
        text.drainTo(out);
    }

    private String cell(ColumnPrinter printer, FieldVector column, int row) {
        if (printer.isNull(column, row)) {
            return NULL;
        }
        value.clear();
        printer.print(column, row, value);
        String shown = printer.type().isWord() ? value.toString() : Visible.escape(value.toString());
        boolean misleads = shown.isEmpty() || shown.equals(NULL) || shown.startsWith(" ") || shown.endsWith(" ");
        return misleads ? '"' + shown + '"' : shown;
    }

    private void addToSample(String[] cells) throws IOException {
        sample.add(cells);
        for (int column = 0; column < cells.length; column++) {
            widths[column] = Math.max(widths[column], Math.min(WIDEST_COLUMN, TerminalWidth.of(cells[column])));
            sampleChars += cells[column].length();
        }
        if (sample.size() == SAMPLE_ROWS || sampleChars >= SAMPLE_CHARS) {
            releaseSample();
        }
    }

    private void releaseSample() throws IOException {
        widthsSet = true;
        addLine(names);
        addLine(Arrays.stream(widths).mapToObj("-"::repeat).toArray(String[]::new));
        for (String[] cells : sample) {
            addLine(cells);
        }
        sample.clear();
    }

    /** Spaces are written only once something follows them, so no line ends in one. */
    private void addLine(String[] cells) throws IOException {
        int owed = 0;
        for (int column = 0; column < cells.length; column++) {
            ColumnType type = printers.get(column).type();
            int slack = Math.max(0, widths[column] - TerminalWidth.of(cells[column]));
            int before = type.isInteger() || type.isFloating() || type.isDuration() ? slack : 0;
            text.add(" ".repeat(owed + before));
            text.add(cells[column]);
            owed = slack - before + GAP;
        }
        text.add('\n');
        if (text.size() >= BLOCK_BYTES) {
            text.drainTo(out);
        }
    }
}
