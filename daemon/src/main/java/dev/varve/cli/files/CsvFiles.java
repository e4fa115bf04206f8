package dev.varve.cli.files;

import dev.varve.fault.Fault;
import dev.varve.formats.csv.CsvOptions;
import dev.varve.formats.csv.CsvReader;
import java.io.IOException;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Several CSV files as one run of batches, with one file open at a time. Each file has its own header and may lack an
 * optional column, so ask for the root anew after each batch.
 */
public final class CsvFiles extends ArrowReader {
    /** The rows that {@link #place} can be asked about. */
    public enum Recall {
        EVERY_BATCH,
        /** For input of any length. */
        LAST_BATCH
    }

    private final List<InputFile> files;
    private final Schema table;
    private final CsvOptions options;
    private final Recall recall;
    private final NavigableMap<Long, String> namesByFirstRow = new TreeMap<>();
    private final LineMap lines = new LineMap();
    private @Nullable CsvReader current;
    private int opened;
    private long rows;
    private long bytesOfClosedFiles;

    public CsvFiles(List<InputFile> files, Schema table, CsvOptions options, Recall recall, BufferAllocator allocator) {
        super(allocator);
        this.files = files;
        this.table = table;
        this.options = options;
        this.recall = recall;
    }

    @Override
    public boolean loadNextBatch() throws IOException {
        while (current == null || !current.loadNextBatch()) {
            closeReadSource();
            if (opened == files.size()) {
                return false;
            }
            InputFile file = files.get(opened++);
            namesByFirstRow.put(rows, file.name());
            current = CsvReader.open(file.open(), file.name(), table, options, allocator);
        }
        if (recall == Recall.LAST_BATCH) {
            lines.clear();
        }
        int count = current.getVectorSchemaRoot().getRowCount();
        for (int row = 0; row < count; row++) {
            lines.add(rows++, current.lineOf(row));
        }
        return true;
    }

    @Override
    public VectorSchemaRoot getVectorSchemaRoot() throws IOException {
        return current == null ? super.getVectorSchemaRoot() : current.getVectorSchemaRoot();
    }

    /** The file and line of a row, counted from 0 over all the files. With no row, the files as a whole. */
    public String place(OptionalLong row) {
        if (row.isEmpty()) {
            return files.size() == 1 ? files.get(0).name() : "the " + files.size() + " files";
        }
        return namesByFirstRow.floorEntry(row.getAsLong()).getValue() + ", line " + lines.lineOf(row.getAsLong());
    }

    @Override
    public long bytesRead() {
        return bytesOfClosedFiles + (current == null ? 0 : current.bytesRead());
    }

    @Override
    public void close() {
        try {
            super.close();
        } catch (IOException e) {
            throw new Fault(
                    Fault.Kind.IO, "cannot close " + files.get(opened - 1).name() + ": " + e.getMessage(), e);
        }
    }

    @Override
    protected Schema readSchema() {
        return table;
    }

    @Override
    protected void closeReadSource() throws IOException {
        bytesOfClosedFiles = bytesRead();
        CsvReader finished = current;
        current = null;
        if (finished != null) {
            finished.close();
        }
    }
}
