package dev.varve.formats.csv;

import dev.varve.fault.Fault;
import dev.varve.formats.encoding.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.Optional;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;

/**
 * A CSV file as batches of a table's columns, in the table's order of columns and the file's order of rows. No batch is
 * empty. Whatever is wrong in the file is a {@link Fault} of kind {@code INPUT}, and a stream that fails is one of kind
 * {@code IO}. One thread at a time may use a reader.
 */
public final class CsvReader extends ArrowReader {
    private final InputStream in;
    private final RowSplitter rows;
    private final RowLayout layout;
    private final ReadAhead readAhead;
    private Chunk current = new Chunk();
    private long rowsBefore;

    private CsvReader(
            InputStream in, RowSplitter rows, RowLayout layout, CsvOptions options, BufferAllocator allocator) {
        super(allocator);
        this.in = in;
        this.rows = rows;
        this.layout = layout;
        this.readAhead = new ReadAhead(rows, options.batchRows(), () -> new ChunkParser(layout, options.zone()));
    }

    /**
     * Reads the header. The stream is closed with the reader, or at once if this fails.
     *
     * @param name what messages call the file
     * @param table fields made by {@link dev.varve.type.ArrowTypes#field}
     */
    public static CsvReader open(
            InputStream in, String name, Schema table, CsvOptions options, BufferAllocator allocator) {
        try {
            RowSplitter rows = new RowSplitter(TextInput.asUtf8(in, name, options.encoding()));
            RowLayout layout = RowLayout.read(name, rows, table, options.optionalColumns());
            rows.useDelimiter(layout.delimiter());
            return new CsvReader(in, rows, layout, options, allocator);
        } catch (IOException e) {
            throw afterClosing(in, unreadable(name, e));
        } catch (RuntimeException e) {
            throw afterClosing(in, e);
        }
    }

    @Override
    public boolean loadNextBatch() {
        rowsBefore += current.rows();
        current = new Chunk();
        try {
            prepareLoadNextBatch();
            for (Optional<ChunkParser> next = readAhead.next(); next.isPresent(); next = readAhead.next()) {
                if (next.get().batch().rows() > 0) {
                    loadRecordBatch(next.get().batch().build(allocator));
                    current = next.get().chunk();
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            throw unreadable(layout.file(), e);
        }
    }

    /** The line, counted from 1, on which a row of the current batch starts. Rows count from 0. */
    public long lineOf(int row) {
        return current.line(Objects.checkIndex(row, current.rows()));
    }

    /** How many rows the batches before the current one held. */
    public long rowsBefore() {
        return rowsBefore;
    }

    /** How much text has been taken from the stream, in bytes of UTF-8. It runs a few batches ahead. */
    @Override
    public long bytesRead() {
        return rows.bytesCut();
    }

    @Override
    public void close(boolean closeReadSource) throws IOException {
        readAhead.close();
        super.close(closeReadSource);
    }

    @Override
    protected void closeReadSource() throws IOException {
        in.close();
    }

    @Override
    protected Schema readSchema() {
        return layout.schema();
    }

    private static Fault unreadable(String name, IOException e) {
        return new Fault(Fault.Kind.IO, "cannot read " + name + ": " + e.getMessage(), e);
    }

    private static RuntimeException afterClosing(InputStream in, RuntimeException failure) {
        try {
            in.close();
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
        return failure;
    }
}
