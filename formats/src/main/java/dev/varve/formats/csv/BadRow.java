package dev.varve.formats.csv;

/** A row of the wrong shape. Whoever catches it knows the file, the line and the column. */
final class BadRow extends RuntimeException {
    private static final long serialVersionUID = 1;

    BadRow(String cause) {
        super(cause);
    }
}
