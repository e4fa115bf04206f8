package dev.varve.formats.output;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;

/** The forms in which rows can be written. Text is UTF-8, and its lines end in LF. */
public enum OutputFormat {
    /** Aligned for a terminal. */
    TABLE,
    /** With a header, such that it loads back to the same values. */
    CSV,
    /** One JSON object a line. */
    JSONL,
    /** An Arrow IPC stream. */
    ARROW,
    PARQUET;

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
        return write(rows, Formulas.KEEP, out);
    }

    /** As {@link #write(ArrowReader, OutputStream)}. Only CSV has formulas. */
    public long write(ArrowReader rows, Formulas formulas, OutputStream out) throws IOException {
        Schema schema = rows.getVectorSchemaRoot().getSchema();
        return drain(rows, out, () -> switch (this) {
            case TABLE -> new TableWriter(schema, out);
            case CSV -> new CsvWriter(schema, formulas, out);
            case JSONL -> new JsonLinesWriter(schema, JsonLinesWriter.Joining.LINES, out);
            case ARROW -> new IpcWriter(schema, out);
            case PARQUET -> new ParquetWriter(schema, out);
        });
    }

    /** As {@link #JSONL}, but as one array. */
    public static long writeJsonArray(ArrowReader rows, OutputStream out) throws IOException {
        return drain(
                rows,
                out,
                () -> new JsonLinesWriter(rows.getVectorSchemaRoot().getSchema(), JsonLinesWriter.Joining.ARRAY, out));
    }

    private interface Opener {
        BatchWriter open() throws IOException;
    }

    private static long drain(ArrowReader rows, OutputStream out, Opener opener) throws IOException {
        try (BatchWriter writer = opener.open()) {
            long count = 0;
            while (rows.loadNextBatch()) {
                writer.write(rows.getVectorSchemaRoot());
                count += rows.getVectorSchemaRoot().getRowCount();
            }
            writer.finish();
            out.flush();
            return count;
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }
}
