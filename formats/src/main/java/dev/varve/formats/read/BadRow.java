package dev.varve.formats.read;

/** A row of the wrong shape, or names that do not fit a table. Whoever catches it knows the file and the line. */
public final class BadRow extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BadRow(String cause) {
        super(cause, null, false, false);
    }
}
