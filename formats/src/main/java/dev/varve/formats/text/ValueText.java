package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.type.ColumnType;
import java.time.ZoneId;

/** One value at a time to and from a {@code String}, for requests and messages. Columns use the parsers directly. */
public final class ValueText {
    private ValueText() {}

    /**
     * The stored value of an instant or a duration, in any spelling that {@link TimeParser} lists. Nothing is rounded.
     *
     * @param zone of a timestamp or datetime whose text names none. A wall time that its clocks skip or repeat is
     *     refused. Dates and months are the same in every zone.
     * @throws IllegalArgumentException saying what is wrong and what a right value looks like
     */
    public static long parseTime(ColumnType type, String text, ZoneId zone) {
        byte[] bytes = text.strip().getBytes(UTF_8);
        return new TimeParser(type, zone).parse(bytes, 0, bytes.length);
    }

    /** An instant, as wall time in {@code zone} with no offset, or a duration. In UTC, every value parses back. */
    public static String formatTime(ColumnType type, long value, ZoneId zone) {
        return new TimePrinter(type, zone).format(value);
    }
}
