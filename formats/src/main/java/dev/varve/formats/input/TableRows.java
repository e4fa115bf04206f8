package dev.varve.formats.input;

import dev.varve.fault.BadValue;
import dev.varve.fault.Fault;
import dev.varve.formats.read.Batch;
import dev.varve.formats.read.Batches;
import dev.varve.formats.read.Measured;
import dev.varve.formats.read.OnBadRow;
import dev.varve.formats.read.Origin;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Reject;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.Visible;
import java.io.IOException;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The rows of some inputs as batches of a table's columns, with one file open at a time. No batch is empty. Files may
 * differ in their Arrow types, so take the root anew after each batch. Whatever is wrong is a {@link Fault}. For one
 * thread.
 */
public final class TableRows extends ArrowReader implements Measured {
    /** The rows that {@link #place} can be asked about. */
    public enum Recall {
        EVERY_BATCH,
        /** For input of any length. */
        LAST_BATCH
    }

    private final Sources sources;
    private final Target target;

    private final @Nullable Rejects rejects;
    private final Recall recall;
    private final NavigableMap<Long, Origin> origins = new TreeMap<>();
    private final LineMap lines = new LineMap();
    private @Nullable Batches file;
    private @Nullable Batch batch;
    private long rows;
    private int files;
    private boolean ended;

    /** Without {@code rejects}, the first bad row fails. */
    public TableRows(
            List<Input> inputs,
            Target target,
            ReadOptions options,
            @Nullable Rejects rejects,
            Recall recall,
            BufferAllocator allocator) {
        this(
                Sources.ofFiles(inputs, target, options, rejects == null ? OnBadRow.FAIL : OnBadRow.REJECT, allocator),
                target,
                rejects,
                recall,
                allocator);
    }

    TableRows(Sources sources, Target target, @Nullable Rejects rejects, Recall recall, BufferAllocator allocator) {
        super(allocator);
        this.sources = sources;
        this.target = target;
        this.rejects = rejects;
        this.recall = recall;
    }

    @Override
    public boolean loadNextBatch() {
        try {
            while (!ended) {
                closeBatch();
                Optional<Batch> next = file == null ? Optional.empty() : file.next();
                if (next.isEmpty()) {
                    openNextFile();
                } else if (take(next.get())) {
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            throw Contents.unreadable(sources.current(), e);
        }
    }

    @Override
    public VectorSchemaRoot getVectorSchemaRoot() throws IOException {
        return batch == null
                ? super.getVectorSchemaRoot()
                : new VectorSchemaRoot(
                        batch.vectors().stream().map(FieldVector::getField).toList(), batch.vectors(), batch.rows());
    }

    @Override
    public @Nullable Dictionary lookup(long id) {
        return batch == null ? null : batch.dictionaries().lookup(id);
    }

    /** The file and line of a row, counted from 0 over all the files. With no row, the file being read, or else all. */
    public String place(OptionalLong row) {
        if (row.isEmpty()) {
            return ended && files > 1 ? "the " + files + " files" : sources.current();
        }
        return origins.floorEntry(row.getAsLong()).getValue().place(lines.lineOf(row.getAsLong()));
    }

    /** Of the rows so far. */
    long count() {
        return rows;
    }

    /** The engine's refusal of a value, with its place. */
    public Fault located(BadValue bad) {
        return new Fault(
                Fault.Kind.INPUT,
                place(bad.row() < 0 ? OptionalLong.empty() : OptionalLong.of(bad.row())) + ", column "
                        + Visible.excerpt(bad.column()) + ": " + bad.reason(),
                bad);
    }

    @Override
    public double fractionRead() {
        return sources.fractionRead();
    }

    @Override
    public long bytesRead() {
        return 0;
    }

    @Override
    public void close() {
        try {
            super.close();
        } catch (IOException e) {
            throw Contents.unreadable(sources.current(), e);
        }
    }

    @Override
    protected Schema readSchema() {
        return target.schema();
    }

    @Override
    protected void closeReadSource() throws IOException {
        closeBatch();
        closeFile();
        sources.close();
    }

    private void openNextFile() throws IOException {
        closeFile();
        file = sources.next().orElse(null);
        ended = file == null;
        if (!ended) {
            files++;

        } else if (rejects != null) {
            rejects.finish();
        }
    }

    private boolean take(Batch next) {
        batch = next;
        for (Reject reject : next.rejects()) {
            if (rejects == null) {
                throw reject.fault();
            }
            rejects.add(reject);
        }
        if (recall == Recall.LAST_BATCH) {
            lines.clear();
            origins.clear();
        }
        origins.put(rows, next.origin());
        for (int row = 0; row < next.rows(); row++) {
            lines.add(rows++, next.position().applyAsLong(row));
        }
        return next.rows() > 0;
    }

    private void closeBatch() {
        if (batch != null) {
            batch.close();
            batch = null;
        }
    }

    private void closeFile() {
        if (file != null) {
            file.close();
            file = null;
        }
    }
}
