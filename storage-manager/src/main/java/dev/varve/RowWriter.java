package dev.varve;

import dev.varve.arrow.Misfit;
import dev.varve.engine.Writer;
import dev.varve.fault.BadValue;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.ingest.Validator;
import dev.varve.memory.Arena;
import dev.varve.schema.Table;
import dev.varve.type.ColumnType;
import dev.varve.value.JavaValues;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Appends rows one at a time, for one thread. Rows are durable and visible after {@link #flush} or {@link #close}, and
 * are also flushed by themselves when there are many. A column that a row does not set is null.
 *
 * <pre>{@code
 * try (RowWriter rows = db.writer("trade")) {
 *     rows.set("time", Instant.now()).set("sym", "AAPL").set("price", 189.5).endRow();
 * }
 * }</pre>
 *
 * <p>A value that does not fit is refused at once with a {@link RejectedBatchException}. That drops the unfinished row,
 * and keeps those before it.
 */
public final class RowWriter implements AutoCloseable {
    private final Writer writer;
    private final Table table;
    private final Map<String, Integer> positions = new HashMap<>();
    private final Arena scratch = new Arena();
    private final JavaValues values = new JavaValues(scratch);

    /** The unfinished row: a builder for each column, of no row or one. */
    private final VecBuilder[] row;

    private Arena arena = new Arena();
    private VecBuilder[] finished;
    private long rowsFlushed;
    private boolean closed;

    RowWriter(Writer writer, Table table) {
        this.writer = writer;
        this.table = table;
        table.columnNames().forEach(name -> positions.put(name, positions.size()));
        this.row = table.columns().stream()
                .map(c -> VecBuilder.plain(c.type(), scratch))
                .toArray(VecBuilder[]::new);
        this.finished = builders();
    }

    /** For any number, or for a time as a count of its stored unit, such as nanoseconds since 1970. */
    public RowWriter set(String column, long value) {
        int position = begin(column);
        try {
            JavaValues.appendInteger(value, type(position), row[position]);
        } catch (Misfit misfit) {
            throw refuse(column, misfit);
        }
        return this;
    }

    /** For any number that can hold the value exactly. NaN is null. */
    public RowWriter set(String column, double value) {
        int position = begin(column);
        try {
            JavaValues.appendNumber(value, type(position), row[position]);
        } catch (Misfit misfit) {
            throw refuse(column, misfit);
        }
        return this;
    }

    /** Keeps a {@code char} from being taken for a number. */
    public RowWriter set(String column, char value) {
        return set(column, String.valueOf(value));
    }

    /** For any column, with an object of the class that {@link RowCursor#value(int)} gives for it. */
    public RowWriter set(String column, @Nullable Object value) {
        int position = begin(column);
        try {
            values.append(value, type(position), row[position]);
        } catch (Misfit misfit) {
            throw refuse(column, misfit);
        }
        return this;
    }

    /** Completes the row. */
    public void endRow() {
        requireOpen();
        try {
            for (VecBuilder value : row) {
                if (value.rows() == 0) {
                    value.appendNull();
                }
            }
            Failures.run(this::checkTime);
            if (isFull()) {
                flush();
            }
            for (int position = 0; position < row.length; position++) {
                finished[position].append(row[position].build(), 0, 1);
            }
        } finally {
            dropRow();
        }
    }

    /**
     * Appends the finished rows as one batch. If that is refused, as for a repeat in a unique column, they are dropped.
     * After any other failure they are kept for the next flush.
     */
    public void flush() {
        requireOpen();
        if (finished[0].rows() == 0) {
            return;
        }
        try {
            writer.append(table, VecBuilder.buildAll(List.of(finished)));
            restart();
        } catch (BadValue bad) {
            BadValue counted = bad.after(rowsFlushed);
            restart();
            throw Failures.translate(counted);
        } catch (Fault fault) {
            throw Failures.translate(fault);
        }
    }

    /** Flushes. It is an error if a row was begun and not ended. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        try {
            flush();
        } finally {
            closed = true;
            arena.close();
            scratch.close();
        }
        if (Arrays.stream(row).anyMatch(value -> value.rows() > 0)) {
            throw new VarveException(
                    VarveException.Reason.STATE, "the last row was not stored, since endRow() was not called");
        }
    }

    private int begin(String column) {
        requireOpen();
        Integer position = positions.get(column);
        if (position == null) {
            throw refuse(
                    column,
                    new Misfit("table '" + table.name() + "' has no such column; "
                            + Spelling.hint(column, table.columnNames())));
        }
        row[position].clear();
        return position;
    }

    private void checkTime() {
        Column time = table.time();
        if (time != null && table.partitioned()) {
            Vec value = row[table.columns().indexOf(time)].build();
            if (!value.isNull(0) || !time.equals(table.arrival())) {
                Validator.checkTimes(time, value, rowNumber());
            }
        }
    }

    private boolean isFull() {
        return finished[0].rows() == Vec.MAX_ROWS || arena.bytes() > MemoryTable.FULL_BLOCK_BYTES;
    }

    private ColumnType type(int position) {
        return table.columns().get(position).type();
    }

    private long rowNumber() {
        return rowsFlushed + finished[0].rows();
    }

    private VarveException refuse(String column, Misfit misfit) {
        dropRow();
        return Failures.translate(new BadValue(rowNumber(), column, String.valueOf(misfit.getMessage())));
    }

    private void dropRow() {
        for (VecBuilder value : row) {
            value.clear();
        }
    }

    private void restart() {
        rowsFlushed = rowNumber();
        arena.close();
        arena = new Arena();
        finished = builders();
    }

    private VecBuilder[] builders() {
        return table.columns().stream().map(c -> VecBuilder.of(c.type(), arena)).toArray(VecBuilder[]::new);
    }

    private void requireOpen() {
        if (closed) {
            throw new VarveException(VarveException.Reason.STATE, "the row writer is closed");
        }
    }
}
