package dev.varve;

import dev.varve.engine.Internals;
import dev.varve.fault.Spelling;
import dev.varve.pipeline.Block;
import dev.varve.query.Answer;
import dev.varve.value.JavaValues;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A query's result, a row at a time, for one thread. Columns are found by name or by position, from 0.
 *
 * <pre>{@code
 * try (RowCursor rows = db.cursor(Query.from("trade"))) {
 *     while (rows.next()) {
 *         total += rows.doubleValue("price");
 *     }
 * }
 * }</pre>
 */
public final class RowCursor implements AutoCloseable {
    static {
        Internals.registerMaker(RowCursor.class, Answer.class, RowCursor::new);
    }

    private final Answer answer;
    private final List<String> names;
    private @Nullable Block block;
    private int row;

    RowCursor(Answer answer) {
        this.answer = answer;
        this.names = answer.columns().stream().map(Column::name).toList();
    }

    public List<String> columnNames() {
        return names;
    }

    /** Moves to the first row, and then to each next one. False after the last. */
    public boolean next() {
        if (block == null || ++row == block.rows()) {
            dropBlock();
            block = Failures.call(answer::next);
            row = 0;
        }
        return block != null;
    }

    public boolean isNull(int column) {
        return vec(column).isNull(row);
    }

    public boolean isNull(String column) {
        return isNull(position(column));
    }

    /** An integer, or a time as a count of its stored unit. A null is an error. */
    public long longValue(int column) {
        Vec vec = vec(column);
        if (!vec.type().isWord() || vec.type().isFloating() || vec.isNull(row)) {
            throw unreadable(column, "a long");
        }
        return vec.integer(row);
    }

    public long longValue(String column) {
        return longValue(position(column));
    }

    /** Any number. A null is NaN. */
    public double doubleValue(int column) {
        Vec vec = vec(column);
        if (!vec.type().isFloating() && !vec.type().isInteger()) {
            throw unreadable(column, "a double");
        }
        return vec.isNull(row) ? Double.NaN : vec.number(row);
    }

    public double doubleValue(String column) {
        return doubleValue(position(column));
    }

    /** A symbol, char or string. */
    public @Nullable String text(int column) {
        if (!vec(column).type().isText()) {
            throw unreadable(column, "text");
        }
        return (String) value(column);
    }

    public @Nullable String text(String column) {
        return text(position(column));
    }

    /**
     * Any value, as a {@code Boolean}, {@code UUID}, {@code Short} (byte and short), {@code Integer}, {@code Long},
     * {@code Float}, {@code Double}, {@code String}, {@code Instant}, {@code YearMonth}, {@code LocalDate}, {@code
     * Duration}, {@code byte[]} (bytes and mixed) or a {@code List} of those.
     */
    public @Nullable Object value(int column) {
        return JavaValues.read(vec(column), row);
    }

    public @Nullable Object value(String column) {
        return value(position(column));
    }

    @Override
    public void close() {
        dropBlock();
        Failures.run(answer::close);
    }

    private Vec vec(int column) {
        if (block == null) {
            throw new VarveException(VarveException.Reason.STATE, "the cursor is not on a row; call next() first");
        }
        return block.vecs()[Objects.checkIndex(column, names.size())];
    }

    private int position(String column) {
        int position = names.indexOf(column);
        if (position < 0) {
            throw new VarveException(
                    VarveException.Reason.REQUEST,
                    "the result has no column '" + column + "'; " + Spelling.hint(column, names));
        }
        return position;
    }

    private VarveException unreadable(int column, String as) {
        String type = answer.columns().get(column).type().qName();
        return new VarveException(
                VarveException.Reason.REQUEST,
                "column '" + names.get(column) + "' holds " + (isNull(column) ? "a null " : "a ") + type
                        + ", which is not " + as);
    }

    private void dropBlock() {
        if (block != null) {
            block.close();
            block = null;
        }
    }
}
