package dev.varve;

import dev.varve.fault.BadValue;
import java.util.OptionalLong;

/** A batch or a load does not fit its table, and none of it was stored. */
public final class RejectedBatchException extends VarveException {
    private static final long serialVersionUID = 1;

    private final long row;
    private final String column;
    private final String problem;

    RejectedBatchException(BadValue bad) {
        super(Reason.INPUT, String.valueOf(bad.getMessage()), bad);
        this.row = bad.row();
        this.column = bad.column();
        this.problem = bad.reason();
    }

    /** The row, counted from 0 over all the input. Empty if the fault is in no one row, as with a missing column. */
    public OptionalLong row() {
        return row == BadValue.EVERY_ROW ? OptionalLong.empty() : OptionalLong.of(row);
    }

    public String column() {
        return column;
    }

    /** What is wrong, without the row and column. */
    public String problem() {
        return problem;
    }
}
