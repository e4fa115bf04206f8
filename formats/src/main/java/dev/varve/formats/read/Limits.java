package dev.varve.formats.read;

/** How long the parts of a text file may be, as UTF-8. */
public final class Limits {
    public static final int MOST_FIELD_BYTES = 16 << 20;
    public static final int MOST_ROW_BYTES = 32 << 20;
    public static final int MOST_COLUMNS = 65_536;
    public static final String FIELD_LIMIT = "the " + (MOST_FIELD_BYTES >> 20) + " MiB a field may be";
    public static final String ROW_LIMIT = "the " + (MOST_ROW_BYTES >> 20) + " MiB a row may be";

    private Limits() {}
}
