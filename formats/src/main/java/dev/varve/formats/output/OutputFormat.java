package dev.varve.formats.output;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;

/** The forms in which rows can be written. Text is UTF-8, and its lines end in LF. */
public enum OutputFormat {
    /** Aligned for a terminal. */
    TABLE,
    /** With a header, such that it loads back to the same values. */
    CSV,
    /** One JSON object a line. */
    JSONL,
    /** An Arrow IPC stream. */
    ARROW;

    /** The format of this name, in any case. */
    public static Optional<OutputFormat> named(String name) {
        return Arrays.stream(values())
                .filter(format -> format.name().equals(name.toUpperCase(Locale.ROOT)))
                .findFirst();
    }

    /**
     * Writes all the reader's batches, one at a time and without changing them, and returns the number of rows. The
     * stream is flushed. Neither it nor the reader is closed.
     *
     * @param rows with fields made by {@link dev.varve.type.ArrowTypes#field}, whose zones say how instants are shown
     */
    public long write(ArrowReader rows, OutputStream out) throws IOException {
        VectorSchemaRoot batch = rows.getVectorSchemaRoot();
        BatchWriter writer = switch (this) {
            case TABLE -> new TableWriter(batch.getSchema(), out);
            case CSV -> new CsvWriter(batch.getSchema(), out);
            case JSONL -> new JsonLinesWriter(batch.getSchema(), out);
            case ARROW -> new IpcWriter(batch.getSchema(), out);
        };
        long count = 0;
        while (rows.loadNextBatch()) {
            batch = rows.getVectorSchemaRoot();
            writer.write(batch);
            count += batch.getRowCount();
        }
        writer.finish();
        out.flush();
        return count;
    }
}
