package dev.varve.formats.csv;

import dev.varve.formats.text.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;

/**
 * Cuts a stream of UTF-8 into chunks of whole rows. Only a pass from the start can tell which line breaks are inside
 * quotes, so this is the one serial step, and it stops at nothing but quotes and line breaks. It judges nothing: a row
 * that is too long or never closes its quote is passed on as the last, and fails in its turn when parsed.
 */
final class RowSplitter {
    /** Small enough to be still in the cache when it is searched. */
    private static final int READ_BYTES = 64 << 10;

    private static final int CHUNK_BYTES = 4 << 20;

    private final PushbackInputStream in;
    private String delimiters = Syntax.DELIMITERS;
    private long line = 1;
    private long bytesCut;
    private boolean ended;

    RowSplitter(InputStream in) {
        this.in = new PushbackInputStream(in, 2 * READ_BYTES);
    }

    /** Until the header has shown the delimiter, a quote may open a field after any of them. */
    void useDelimiter(byte delimiter) {
        delimiters = Character.toString(delimiter);
    }

    boolean hasEnded() {
        return ended;
    }

    long bytesCut() {
        return bytesCut;
    }

    /** Replaces the chunk's rows with the next ones. It is left empty only at the end of the stream. */
    void fill(Chunk chunk, int mostRows) throws IOException {
        chunk.clear();
        Bytes text = chunk.text();
        int start = 0;
        while (!ended && chunk.rows() < mostRows && start < CHUNK_BYTES) {
            start = cutRow(chunk, start);
        }
        in.unread(text.array(), start, text.size() - start);
        text.truncate(start);
        bytesCut += start;
    }

    /** Adds the row at {@code start} to the chunk, reading more as needed, and returns where the next one starts. */
    private int cutRow(Chunk chunk, int start) throws IOException {
        Bytes text = chunk.text();
        long firstLine = line;
        boolean inQuotes = false;
        int afterClosingQuote = -1;
        int at = start;
        while (true) {
            byte[] bytes = text.array();
            // The last byte waits for the next read, which shows whether it is half of a CRLF.
            int limit = ended ? text.size() : text.size() - 1;
            at = Syntax.findQuoteOrBreak(bytes, at, limit);
            if (at >= limit) {
                if (ended || at - start > Syntax.MOST_ROW_BYTES) {
                    return cutLastRow(chunk, start, firstLine);
                }
                ended = !text.readFrom(in, READ_BYTES);
            } else if (bytes[at] != Syntax.QUOTE) {
                int end = at;
                at += bytes[at] == '\r' && at + 1 < text.size() && bytes[at + 1] == '\n' ? 2 : 1;
                line++;
                if (!inQuotes) {
                    chunk.add(start, end, firstLine);
                    return at;
                }
            } else if (inQuotes) {
                inQuotes = false;
                afterClosingQuote = ++at;
            } else {
                inQuotes = at == afterClosingQuote || startsField(bytes, start, at);
                at++;
            }
        }
    }

    private int cutLastRow(Chunk chunk, int start, long firstLine) {
        ended = true;
        int end = chunk.text().size();
        if (start < end) {
            chunk.add(start, end, firstLine);
        }
        return end;
    }

    private boolean startsField(byte[] bytes, int rowStart, int quote) {
        for (int at = quote - 1; at >= rowStart && delimiters.indexOf(bytes[at]) < 0; at--) {
            if (bytes[at] != ' ' && bytes[at] != '\t') {
                return false;
            }
        }
        return true;
    }
}
