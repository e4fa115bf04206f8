package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;

/** Makes text from outside safe to print: nothing in it moves the cursor, hides or turns the line round. */
public final class Visible {
    private static final int LONGEST_EXCERPT = 60;
    private static final int ZERO_WIDTH_JOINER = 0x200d;

    private Visible() {}

    /** The text with backslash escapes for control characters and for those that cannot be seen. */
    public static String escape(String text) {
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints().forEach(point -> {
            switch (point) {
                case '\n' -> out.append("\\n");
                case '\r' -> out.append("\\r");
                case '\t' -> out.append("\\t");
                default -> {
                    if (isHidden(point)) {
                        for (char unit : Character.toChars(point)) {
                            out.append("\\u").append(HexFormat.of().toHexDigits(unit));
                        }
                    } else {
                        out.appendCodePoint(point);
                    }
                }
            }
        });
        return out.toString();
    }

    /** The start of a value, escaped and in quotes, for a message. */
    public static String excerpt(String text) {
        if (text.codePointCount(0, text.length()) <= LONGEST_EXCERPT) {
            return "'" + escape(text) + "'";
        }
        return "'" + escape(text.substring(0, text.offsetByCodePoints(0, LONGEST_EXCERPT))) + "...'";
    }

    public static String excerpt(byte[] text, int from, int to) {
        return excerpt(new String(text, from, Math.min(to - from, 4 * (LONGEST_EXCERPT + 1)), UTF_8));
    }

    private static boolean isHidden(int point) {
        return switch (Character.getType(point)) {
            case Character.CONTROL, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR -> true;
            case Character.SPACE_SEPARATOR -> point != ' ';
            case Character.FORMAT -> point != ZERO_WIDTH_JOINER;
            default -> false;
        };
    }
}
