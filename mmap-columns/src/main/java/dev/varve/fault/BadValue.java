package dev.varve.fault;

/** One value that does not fit its column, for which the whole batch is refused. */
public final class BadValue extends Fault {
    private static final long serialVersionUID = 1;

    /** The row of a fault in the column as a whole, such as its type. */
    public static final long EVERY_ROW = -1;

    private final long row;
    private final String column;
    private final String reason;

    /** Rows count from 0, as Arrow's do. */
    public BadValue(long row, String column, String reason) {
        super(Kind.INPUT, (row == EVERY_ROW ? "" : "row " + row + ", ") + "column '" + column + "': " + reason);
        this.row = row;
        this.column = column;
        this.reason = reason;
    }

    public long row() {
        return row;
    }

    public String column() {
        return column;
    }

    public String reason() {
        return reason;
    }

    /** The same fault, counted in an input that had {@code rows} rows before this batch. */
    public BadValue after(long rows) {
        return row == EVERY_ROW ? this : new BadValue(row + rows, column, reason);
    }
}
