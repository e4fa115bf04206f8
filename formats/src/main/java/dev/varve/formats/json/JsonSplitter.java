package dev.varve.formats.json;

import dev.varve.fault.Fault;
import dev.varve.formats.read.Chunk;
import dev.varve.formats.read.Limits;
import dev.varve.formats.read.Splitter;
import dev.varve.formats.text.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;

/**
 * Finds the rows in a stream of JSON: the values at its top level, or the elements of arrays there. It follows only
 * strings and brackets, and leaves what is wrong within a row for the parser to find.
 */
final class JsonSplitter implements Splitter {
    private final String file;
    private final PushbackInputStream in;
    private final Form form;
    private Bytes text = new Bytes();
    private int at;
    private long line = 1;
    private boolean drained;
    private boolean ended;
    private boolean inArray;

    JsonSplitter(String file, InputStream json, Form form) throws IOException {
        this.file = file;
        this.in = new PushbackInputStream(json, 2 * READ_BYTES);
        this.form = form;
        for (byte skipped : in.readNBytes(form.wrapperBytes())) {
            line += skipped == '\n' ? 1 : 0;
        }
    }

    @Override
    public boolean hasEnded() {
        return ended;
    }

    @Override
    public void fill(Chunk chunk, int mostRows) throws IOException {
        chunk.clear();
        text = chunk.text();
        at = 0;
        while (!ended && chunk.rows() < mostRows && at < CHUNK_BYTES) {
            step(chunk);
        }
        in.unread(text.array(), at, text.size() - at);
        drained &= at == text.size();
        text.truncate(at);
    }

    private void step(Chunk chunk) throws IOException {
        int next = peek();
        if (next < 0) {
            ended = true;
            if (inArray) {
                throw fault("it ends before the array of rows is closed");
            }
        } else if (next <= ' ' || next == ',') {
            pass();
        } else if (next == '[' && form.hasArrays() && !inArray) {
            inArray = true;
            at++;
        } else if (next == ']' && inArray) {
            inArray = false;
            at++;
            if (form.wrapperBytes() > 0) {
                passWrapper();
            }
        } else {
            long first = line;
            int start = at;
            passValue(0);
            chunk.add(start, at, first);
        }
    }

    /** Other members may follow the rows. Another object may not, or those were no rows but one row's value. */
    private void passWrapper() throws IOException {
        if (!passValue(1)) {
            throw fault("it ends before the object around the rows is closed");
        }
        for (int start = at; peek() >= 0; pass()) {
            if (peek() > ' ' || at - start > Limits.MOST_ROW_BYTES) {
                throw fault("there is more after the object that holds the rows");
            }
        }
        ended = true;
    }

    /** Goes past a value, from this depth within it. False if it is not closed. */
    private boolean passValue(int startDepth) throws IOException {
        int start = at;
        int depth = startDepth;
        boolean inString = false;
        boolean bracketed = depth > 0 || peek() == '{' || peek() == '[';
        for (int next = peek(); next >= 0; next = peek()) {
            boolean endsLine = next == '\n' || next == '\r';
            if (at - start > Limits.MOST_ROW_BYTES) {
                throw fault("a row does not end within " + Limits.ROW_LIMIT);
            }
            if ((endsLine && (form.byLines() || !bracketed))
                    || (!bracketed && inArray && !inString && at > start && (next == ',' || next == ']'))) {
                return false;
            }
            pass();
            if (next == '"') {
                inString = !inString;
            } else if (inString) {
                at += next == '\\' && peek() >= ' ' ? 1 : 0;
                skipPlainText();
            } else if (next == '{' || next == '[') {
                depth++;
            } else if ((next == '}' || next == ']') && --depth == 0 && bracketed) {
                // What follows on the line is either another row, or a sign that this one is not what it seems.
                if (!form.byLines() || endsRow()) {
                    return true;
                }
                bracketed = false;
            }
        }
        return false;
    }

    private boolean endsRow() throws IOException {
        int end = at;
        while (peek() == ' ' || peek() == '\t' || peek() == ',') {
            if (++at - end > READ_BYTES / 2) {
                break;
            }
        }
        int next = peek();
        at = end;
        return next < ' ' || next == '{' || next == '[';
    }

    private void skipPlainText() {
        byte[] bytes = text.array();
        int end = text.size();
        int next = at;
        while (next < end && bytes[next] != '"' && bytes[next] != '\\' && (bytes[next] & 0xe0) != 0) {
            next++;
        }
        at = next;
    }

    private void pass() throws IOException {
        byte passed = text.array()[at++];
        if (passed == '\n' || (passed == '\r' && peek() != '\n')) {
            line++;
        }
    }

    private int peek() throws IOException {
        while (at == text.size() && !drained) {
            drained = !text.readFrom(in, READ_BYTES);
        }
        return at < text.size() ? text.array()[at] & 0xff : -1;
    }

    private Fault fault(String cause) {
        return Fault.input(file + ", line " + line + ": " + cause);
    }
}
