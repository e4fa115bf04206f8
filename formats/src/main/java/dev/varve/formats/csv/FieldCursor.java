package dev.varve.formats.csv;

import static dev.varve.formats.csv.Syntax.MOST_FIELD_BYTES;
import static dev.varve.formats.csv.Syntax.MOST_ROW_BYTES;
import static dev.varve.formats.csv.Syntax.QUOTE;

import dev.varve.formats.text.Visible;

/** Walks the fields of one row. It undoes doubled quotes in place, so a row can be walked only once. */
final class FieldCursor {
    private final byte[] text;
    private final byte delimiter;

    private int rowStart;
    private int rowEnd;
    private int next;

    private int from;
    private int to;
    private boolean quoted;

    FieldCursor(byte[] text, byte delimiter) {
        this.text = text;
        this.delimiter = delimiter;
    }

    void startRow(int start, int end) {
        rowStart = start;
        rowEnd = end;
        next = start;
    }

    boolean hasNext() {
        return next <= rowEnd;
    }

    /** Moves to the next field, or throws {@link BadRow} if its quotes are wrong or it passes a limit. */
    void next() {
        int start = skipPadding(next, rowEnd);
        quoted = start < rowEnd && text[start] == QUOTE;
        int end = quoted ? readQuoted(start) : readBare(start);
        if (end - rowStart > MOST_FIELD_BYTES) {
            checkLimits(end);
        }
        next = end + 1;
    }

    byte[] text() {
        return text;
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
        from = skipPadding(from, to);
        trimEnd();
    }

    String excerpt() {
        return Visible.excerpt(text, from, to);
    }

    private void checkLimits(int end) {
        if (to - from > MOST_FIELD_BYTES) {
            throw new BadRow(excerpt() + " is longer than " + Syntax.FIELD_LIMIT);
        }
        if (end - rowStart > MOST_ROW_BYTES) {
            throw new BadRow("at " + excerpt() + " the row passes " + Syntax.ROW_LIMIT);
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
            boolean doubled = quote + 1 < rowEnd && text[quote + 1] == QUOTE;
            keep(at, doubled ? quote + 1 : quote);
            if (quote == rowEnd) {
                throw new BadRow("the quote before " + excerpt() + " is not closed "
                        + (rowEnd - rowStart > MOST_ROW_BYTES
                                ? "within " + Syntax.ROW_LIMIT
                                : "by the end of the file"));
            }
            if (!doubled) {
                return endAfterQuote(quote);
            }
            at = quote + 2;
        }
    }

    /** Moves a run of the value up to its end so far, over the quotes that were dropped. */
    private void keep(int runStart, int runEnd) {
        if (to != runStart) {
            System.arraycopy(text, runStart, text, to, runEnd - runStart);
        }
        to += runEnd - runStart;
    }

    private int endAfterQuote(int closing) {
        int end = skipPadding(closing + 1, rowEnd);
        if (end < rowEnd && text[end] != delimiter) {
            throw new BadRow("the quoted value " + excerpt() + " is followed by "
                    + Visible.excerpt(text, end, Syntax.find(text, end, rowEnd, delimiter))
                    + "; close each quote, and write a quote inside quotes twice");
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
        while (to > from && Syntax.isPadding(text[to - 1], delimiter)) {
            to--;
        }
    }
}
