package dev.varve.formats.csv;

import dev.varve.formats.read.Chunk;
import dev.varve.formats.read.Limits;
import dev.varve.formats.read.Quoting;
import dev.varve.formats.read.Splitter;
import dev.varve.formats.text.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;

/**
 * Cuts a stream of UTF-8 into chunks of whole rows. Only a pass from the start can tell which line breaks are inside
 * quotes, so this is the one serial step, and it stops at nothing but quotes and line breaks. It judges nothing: a row
 * that is too long or never closes its quote is passed on as the last, and fails in its turn when parsed.
 */
final class RowSplitter implements Splitter {

    private final PushbackInputStream in;
    private final byte delimiter;
    private final Quoting quoting;
    private long line = 1;

    private boolean ended;

    RowSplitter(InputStream in, byte delimiter, Quoting quoting) {
        this.quoting = quoting;
        this.in = new PushbackInputStream(in, 2 * READ_BYTES);
        this.delimiter = delimiter;
    }

    /** Passes over lines, whatever quotes they have. */
    void skipTo(long wanted) throws IOException {
        while (line < wanted) {
            int next = in.read();
            if (next < 0) {
                ended = true;
                return;
            }
            int after = next == '\r' ? in.read() : -1;
            if (after >= 0 && after != '\n') {
                in.unread(after);
            }
            line += next == '\n' || next == '\r' ? 1 : 0;
        }
    }

    @Override
    public boolean hasEnded() {
        return ended;
    }

    /** That of the next row. */
    long line() {
        return line;
    }

    @Override
    public void fill(Chunk chunk, int mostRows) throws IOException {
        chunk.clear();
        Bytes text = chunk.text();
        int start = 0;
        while (!ended && chunk.rows() < mostRows && start < CHUNK_BYTES) {
            start = cutRow(chunk, start);
        }
        in.unread(text.array(), start, text.size() - start);
        text.truncate(start);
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
                if (ended || at - start > Limits.MOST_ROW_BYTES) {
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
            } else if (quoting == Quoting.NONE
                    || (inQuotes && quoting == Quoting.BACKSLASH && Syntax.isEscaped(bytes, at))) {
                at++;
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
            line++;
        }
        return end;
    }

    private boolean startsField(byte[] bytes, int rowStart, int quote) {
        for (int at = quote - 1; at >= rowStart && bytes[at] != delimiter; at--) {
            if (bytes[at] != ' ' && bytes[at] != '\t') {
                return false;
            }
        }
        return true;
    }
}
