package dev.varve.formats.read;

import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;

/**
 * A row that cannot be stored.
 *
 * @param column empty if the fault is in no one column
 * @param row as the file has it, or as JSON if the file is not text
 */
public record Reject(Origin origin, long position, String column, String cause, String row) {
    public String message() {
        return origin.place(position) + (column.isEmpty() ? "" : ", column " + Visible.excerpt(column)) + ": " + cause;
    }

    public Fault fault() {
        return Fault.input(message());
    }
}
