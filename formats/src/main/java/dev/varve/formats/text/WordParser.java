package dev.varve.formats.text;

import dev.varve.type.ColumnType;
import java.time.ZoneId;

/** Reads the values of a type that fits one {@code long}. A parser may keep state, so each thread needs its own. */
public interface WordParser {
    /**
     * The stored value of text that is not empty and has no padding: 0 or 1 for a boolean, the bits of a real or float.
     *
     * @throws BadText if the text is malformed, or the type cannot hold its value
     */
    long parse(byte[] text, int from, int to);

    /** A parser for {@code type}. The zone is that of timestamps and datetimes that name none. */
    static WordParser of(ColumnType type, ZoneId zone) {
        return switch (type) {
            case BOOLEAN -> Keywords::parseBoolean;
            case BYTE, SHORT, INT, LONG -> new IntegerParser(type);
            case REAL, FLOAT -> new FloatParser(type);
            default -> new TimeParser(type, zone);
        };
    }
}
