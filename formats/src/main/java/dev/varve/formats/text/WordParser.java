package dev.varve.formats.text;

import dev.varve.type.ColumnType;

/** Reads the values of a type that fits one {@code long}. A parser may keep state, so each thread needs its own. */
public interface WordParser {
    /**
     * The stored value of text that is not empty and has no padding: 0 or 1 for a boolean, the bits of a real or float.
     *
     * @throws BadText if the text is malformed, or the type cannot hold its value
     */
    long parse(byte[] text, int from, int to);

    /** A parser of every spelling of a type that the notation allows. */
    static WordParser of(ColumnType type, Notation notation) {
        return switch (type) {
            case BOOLEAN -> Keywords::parseBoolean;
            case BYTE, SHORT, INT, LONG, REAL, FLOAT -> new LocalNumbers(type, notation.separators());
            default -> new LocalTimes(type, notation);
        };
    }
}
