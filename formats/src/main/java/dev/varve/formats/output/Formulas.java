package dev.varve.formats.output;

import java.util.regex.Pattern;

/** What CSV does with text that a spreadsheet would run. */
public enum Formulas {
    KEEP,
    /** An apostrophe goes in front, which is then part of the text for any other reader. */
    ESCAPE;

    private static final Pattern START = Pattern.compile("[\t\r\n]|[\\s\\h]*+[-=+@\uff0d\uff1d\uff0b\uff20]");

    public boolean escapes(String text) {
        return this == ESCAPE && START.matcher(text).lookingAt();
    }
}
