package dev.varve.formats.read;

import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.text.BadText;
import dev.varve.vector.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;

/** Turns one chunk of text into one batch, again and again in the same memory. It belongs to one thread at a time. */
public abstract class ChunkParser {
    private final Origin origin;
    private final List<Column> columns;
    private final OnBadRow onBadRow;
    private final Chunk chunk = new Chunk();
    private final ColumnBuilder[] builders;
    private final List<Reject> rejects = new ArrayList<>();
    private int rows;

    protected ChunkParser(Origin origin, List<Column> columns, ReadOptions options, OnBadRow onBadRow) {
        this.origin = origin;
        this.columns = columns;
        this.onBadRow = onBadRow;
        this.builders = columns.stream()
                .map(column -> ColumnBuilder.of(column.type(), options.notationOf(column.name())))
                .toArray(ColumnBuilder[]::new);
    }

    public final Chunk chunk() {
        return chunk;
    }

    /** Afterwards the chunk has only the rows that are in the batch. */
    public final ChunkParser parse() {
        rows = 0;
        rejects.clear();
        rollBack();
        chunk.dropIf(row -> !take(row));
        return this;
    }

    /** A copy of the parsed rows in Arrow's memory. */
    public final Batch batch(BufferAllocator allocator) {
        List<FieldVector> vectors = IntStream.range(0, builders.length)
                .mapToObj(c -> builders[c].build(Target.field(columns.get(c)), allocator))
                .toList();
        return new Batch(
                origin, vectors, rows, Batch.NO_DICTIONARIES, chunk::line, chunk::textOf, List.copyOf(rejects));
    }

    protected final ColumnBuilder builder(int column) {
        return builders[column];
    }

    /**
     * Adds a value to every builder, or else throws {@link BadRow} or {@link BadText}.
     *
     * @return false, with nothing added, if the text is no row, as when it is blank
     */
    protected abstract boolean parseRow(byte[] text, int from, int to);

    /** The name of the column at which the last row failed, if it was at one. */
    protected abstract String failedColumn();

    /** Whether the last row failed in a way that may have swallowed other rows. */
    protected abstract boolean lostItsPlace();

    /** Whether a row that failed holds no data, and so can be dropped without a word. */
    protected boolean isHarmless(String row) {
        return false;
    }

    private boolean take(int row) {
        try {
            boolean taken = parseRow(chunk.text().array(), chunk.start(row), chunk.end(row));
            rows += taken ? 1 : 0;
            return taken;
        } catch (BadRow | BadText e) {
            rollBack();
            if (isHarmless(chunk.textOf(row))) {
                return false;
            }
            Reject reject = new Reject(
                    origin, chunk.line(row), failedColumn(), String.valueOf(e.getMessage()), chunk.textOf(row));
            if (onBadRow == OnBadRow.FAIL
                    || lostItsPlace()
                    || chunk.end(row) - chunk.start(row) > Limits.MOST_ROW_BYTES) {
                throw reject.fault();
            }
            rejects.add(reject);
            return false;
        }
    }

    private void rollBack() {
        for (ColumnBuilder builder : builders) {
            builder.truncate(rows);
        }
    }
}
