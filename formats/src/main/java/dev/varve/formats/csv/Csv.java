package dev.varve.formats.csv;

import dev.varve.formats.json.Json;
import dev.varve.formats.read.Batches;
import dev.varve.formats.read.Chunk;
import dev.varve.formats.read.OnBadRow;
import dev.varve.formats.read.ReadAhead;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Sample;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.Visible;
import dev.varve.type.ColumnType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.arrow.memory.BufferAllocator;

/** Reads CSV and its kin, from a stream of UTF-8. */
public final class Csv {
    private Csv() {}

    /** Reads the header. */
    public static Batches read(
            String file,
            InputStream text,
            Target target,
            ReadOptions options,
            OnBadRow onBadRow,
            BufferAllocator allocator)
            throws IOException {
        Head head = Head.of(file, text, options.csv().quoting());
        RowLayout layout = RowLayout.of(head, target, options);
        return new ReadAhead(
                rowsAfter(layout.header(), head, text),
                target,
                options,
                () -> new CsvParser(layout, onBadRow),
                allocator);
    }

    /** Rows of the wrong shape are passed over, and left for a load to report. */
    public static void sample(String file, InputStream text, ReadOptions options, int mostRows, Sample sample)
            throws IOException {
        Head head = Head.of(file, text, options.csv().quoting());
        Header header = new HeaderGuess(head, options).find();
        List<HeadRow> first = header.data(head);
        Dialect dialect =
                Dialect.of(header, first, Collections.nCopies(header.names().size(), ColumnType.MIXED), options);
        List<Optional<Sample.Values>> columns = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (String written : header.names()) {
            String name = written.isEmpty() && columns.isEmpty() && !RowLayout.startsWithRowNumbers(first)
                    ? RowLayout.INDEX
                    : written;
            if (!name.isEmpty() && !seen.add(name)) {
                throw head.fault(
                        header.line(),
                        "the header has " + Visible.excerpt(name)
                                + " twice; --columns with --header-line would name every field");
            }
            columns.add(
                    name.isEmpty() || options.skips(name)
                            ? Optional.empty()
                            : Optional.of(sample.column(name, dialect.options().notationOf(name))));
        }
        RowSplitter rows = rowsAfter(header, head, text);
        Chunk chunk = new Chunk();
        for (int left = mostRows; left > 0 && !rows.hasEnded(); left -= chunk.rows()) {
            rows.fill(chunk, left);
            FieldCursor cursor = new FieldCursor(header.delimiter(), head.quoting());
            for (int row = 0; row < chunk.rows(); row++) {
                HeadRow fields = HeadRow.of(chunk, row, 0, cursor);
                if (fields.filled() > 0
                        && Math.abs(fields.width() - columns.size()) <= 1
                        && !fields.fields().equals(header.names())) {
                    addRow(fields, columns, sample);
                }
            }
        }
    }

    private static void addRow(HeadRow row, List<Optional<Sample.Values>> columns, Sample sample) {
        sample.addRows(1);
        for (int field = 0; field < columns.size(); field++) {
            String value = row.field(field).strip();
            if (!value.isEmpty()) {
                columns.get(field).ifPresent(column -> Json.addTo(column, value));
            }
        }
    }

    private static RowSplitter rowsAfter(Header header, Head head, InputStream rest) throws IOException {
        InputStream start = new ByteArrayInputStream(head.bytes());
        RowSplitter rows = new RowSplitter(
                head.isWholeFile() ? start : new SequenceInputStream(start, rest), header.delimiter(), head.quoting());
        rows.skipTo(header.firstDataLine());
        return rows;
    }
}
