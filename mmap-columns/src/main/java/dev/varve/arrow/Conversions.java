package dev.varve.arrow;

/** Which Arrow types a column accepts. Text may always be dictionary-encoded, and a timestamp may name any zone. */
public enum Conversions {
    NONE,
    /** Other types too, for as long as every value converts exactly. */
    LOSSLESS
}
