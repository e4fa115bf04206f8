package dev.varve.type;

/** How the values of a column lie in memory and in a column file. Each is one of Arrow's layouts. */
public enum Layout {
    /** One bit a value. */
    BITS,
    /** The same number of bytes for each value. */
    FIXED,
    /** Integer codes into a dictionary of text. */
    CODED,
    /** Offsets into one run of bytes. */
    VARIABLE,
    /** Offsets into a column of elements. */
    LIST
}
