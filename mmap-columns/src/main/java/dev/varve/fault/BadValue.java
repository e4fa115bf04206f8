package dev.varve.fault;

/** One value that does not fit its column, for which the whole batch is refused. */
public final class BadValue extends Fault {
    private static final long serialVersionUID = 1;

    private final long row;
    private final String column;
    private final String reason;

    /** Rows count from 0, as Arrow's do. */
    public BadValue(long row, String column, String reason) {
        super(Kind.INPUT, "row " + row + ", column '" + column + "': " + reason);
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
        return new BadValue(row + rows, column, reason);
    }
}
