package dev.varve.formats.read;

/** How a CSV file writes a quote inside quotes. */
public enum Quoting {
    /** Twice, as RFC 4180 has it. */
    DOUBLED,
    /** After a backslash, as Spark does. A backslash is then written twice. */
    BACKSLASH,
    /** It has no quoting, and a quote is a character like any other. */
    NONE
}
