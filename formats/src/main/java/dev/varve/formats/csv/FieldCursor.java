package dev.varve.formats.csv;

import static dev.varve.formats.csv.Syntax.QUOTE;
import static dev.varve.formats.read.Limits.MOST_FIELD_BYTES;
import static dev.varve.formats.read.Limits.MOST_ROW_BYTES;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.read.BadRow;
import dev.varve.formats.read.Limits;
import dev.varve.formats.read.Quoting;
import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.Visible;

/** Walks the fields of one row. It leaves the row as it is. */
final class FieldCursor {
    private final byte delimiter;
    private final Quoting quoting;
    private final Bytes unquoted = new Bytes();
    private byte[] text = {};

    private int rowStart;
    private int rowEnd;
    private int next;

    private int from;
    private int to;
    private boolean quoted;
    private boolean copied;
    private boolean unclosed;

    FieldCursor(byte delimiter, Quoting quoting) {
        this.quoting = quoting;
        this.delimiter = delimiter;
    }

    void startRow(byte[] bytes, int start, int end) {
        // Storing a reference costs a fence under G1, and the array is the same for a whole chunk.
        if (text != bytes) {
            text = bytes;
        }
        unclosed = false;
        rowStart = start;
        rowEnd = end;
        next = start;
    }

    boolean hasNext() {
        return next <= rowEnd;
    }

    /** Moves to the next field, or throws {@link BadRow} if its quotes are wrong or it passes a limit. */
    void next() {
        copied = false;
        int start = skipPadding(next, rowEnd);
        quoted = start < rowEnd && text[start] == QUOTE && quoting != Quoting.NONE;
        int end = quoted ? readQuoted(start) : readBare(start);
        if (end - rowStart > MOST_FIELD_BYTES) {
            checkLimits(end);
        }
        next = end + 1;
    }

    /** The array that holds the field's value. */
    byte[] text() {
        return copied ? unquoted.array() : text;
    }

    String string() {
        return new String(text(), from, to - from, UTF_8);
    }

    /** Whether the row ended within quotes. */
    boolean isUnclosed() {
        return unclosed;
    }

    /** Where the field's value starts, past padding and an opening quote. */
    int from() {
        return from;
    }

    int to() {
        return to;
    }

    boolean isQuoted() {
        return quoted;
    }

    /** Also drops the padding inside the quotes. */
    void trim() {
        while (from < to && Syntax.isPadding(text()[from], delimiter)) {
            from++;
        }
        trimEnd();
    }

    String excerpt() {
        return Visible.excerpt(text(), from, to);
    }

    private void checkLimits(int end) {
        if (to - from > MOST_FIELD_BYTES) {
            throw new BadRow(excerpt() + " is longer than " + Limits.FIELD_LIMIT);
        }
        if (end - rowStart > MOST_ROW_BYTES) {
            throw new BadRow("at " + excerpt() + " the row passes " + Limits.ROW_LIMIT);
        }
    }

    private int readBare(int start) {
        int end = Syntax.find(text, start, rowEnd, delimiter);
        from = start;
        to = end;
        if (end > start && text[end - 1] <= ' ') {
            trimEnd();
        }
        return end;
    }

    private int readQuoted(int opening) {
        from = opening + 1;
        to = from;
        int at = from;
        while (true) {
            int quote = Syntax.find(text, at, rowEnd, QUOTE);
            int backslash = quoting == Quoting.BACKSLASH ? Syntax.find(text, at, quote, (byte) '\\') : quote;
            if (backslash < quote) {
                boolean escapes =
                        backslash + 1 < rowEnd && (text[backslash + 1] == QUOTE || text[backslash + 1] == '\\');
                keep(at, backslash);
                at = backslash + (escapes ? 2 : 1);
                keep(at - 1, at);
                continue;
            }
            boolean doubled = quote + 1 < rowEnd && text[quote + 1] == QUOTE;
            keep(at, doubled ? quote + 1 : quote);
            if (quote == rowEnd) {
                unclosed = true;
                throw new BadRow("the quote before " + excerpt() + " is not closed "
                        + (rowEnd - rowStart > MOST_ROW_BYTES
                                ? "within " + Limits.ROW_LIMIT
                                : "by the end of the file"));
            }
            if (!doubled) {
                return endAfterQuote(quote);
            }
            at = quote + 2;
        }
    }

    /** Adds a run to the value. From the second on, a quote has been dropped, so the value is a copy. */
    private void keep(int runStart, int runEnd) {
        if (!copied && to == runStart) {
            to = runEnd;
            return;
        }
        if (!copied) {
            unquoted.clear();
            unquoted.add(text, from, to);
            copied = true;
        }
        unquoted.add(text, runStart, runEnd);
        from = 0;
        to = unquoted.size();
    }

    private int endAfterQuote(int closing) {
        int end = skipPadding(closing + 1, rowEnd);
        if (end < rowEnd && text[end] != delimiter) {
            throw new BadRow(
                    "the quoted value " + excerpt() + " is followed by "
                            + Visible.excerpt(text, end, Syntax.find(text, end, rowEnd, delimiter))
                            + "; close each quote, and write a quote inside quotes twice, or say how it is written with --quoting");
        }
        return end;
    }

    private int skipPadding(int start, int end) {
        if (start < end && text[start] > ' ') {
            return start;
        }
        int at = start;
        while (at < end && Syntax.isPadding(text[at], delimiter)) {
            at++;
        }
        return at;
    }

    private void trimEnd() {
        while (to > from && Syntax.isPadding(text()[to - 1], delimiter)) {
            to--;
        }
    }
}
