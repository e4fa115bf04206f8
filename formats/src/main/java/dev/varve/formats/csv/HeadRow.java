package dev.varve.formats.csv;

import dev.varve.formats.read.BadRow;
import dev.varve.formats.read.Chunk;
import dev.varve.formats.read.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One of a file's first rows, as some delimiter would split it.
 *
 * @param fields none if its quotes are wrong
 */
record HeadRow(long line, long nextLine, String text, List<String> fields, BitSet quoted, String problem) {
    /** The whole rows of a file's head that are not blank. */
    static List<HeadRow> split(Head head, byte delimiter, long firstLine, int mostRows) throws IOException {
        RowSplitter splitter = new RowSplitter(new ByteArrayInputStream(head.bytes()), delimiter, head.quoting());
        splitter.skipTo(firstLine);
        Chunk chunk = new Chunk();
        splitter.fill(chunk, mostRows);
        int last = chunk.rows() - 1;
        // The last row may go on past the head. If it has many lines, it may also be one whose quote is never closed.
        boolean isCut =
                last >= 0 && splitter.hasEnded() && !head.isWholeFile() && splitter.line() <= chunk.line(last) + 1;
        int whole = chunk.rows() - (isCut ? 1 : 0);
        FieldCursor cursor = new FieldCursor(delimiter, head.quoting());
        return IntStream.range(0, whole)
                .mapToObj(row -> of(chunk, row, row + 1 < chunk.rows() ? chunk.line(row + 1) : splitter.line(), cursor))
                .filter(row -> row.fields.isEmpty() || row.filled() > 0)
                .toList();
    }

    boolean isAllQuoted() {
        return quoted.cardinality() == width();
    }

    int width() {
        return fields.size();
    }

    /** How many fields are not empty. */
    int filled() {
        return (int) fields.stream().filter(field -> !field.isEmpty()).count();
    }

    /** Empty past the row's end. */
    String field(int index) {
        return index >= 0 && index < fields.size() ? fields.get(index) : "";
    }

    static HeadRow of(Chunk chunk, int row, long nextLine, FieldCursor cursor) {
        List<String> fields = new ArrayList<>();
        BitSet quoted = new BitSet();
        try {
            cursor.startRow(chunk.text().array(), chunk.start(row), chunk.end(row));
            while (cursor.hasNext()) {
                if (fields.size() == Limits.MOST_COLUMNS) {
                    throw new BadRow("there are more than " + Limits.MOST_COLUMNS + " fields");
                }
                cursor.next();
                quoted.set(fields.size(), cursor.isQuoted());
                fields.add(cursor.string());
            }
        } catch (BadRow e) {
            return new HeadRow(
                    chunk.line(row),
                    nextLine,
                    chunk.textOf(row),
                    List.of(),
                    new BitSet(),
                    String.valueOf(e.getMessage()));
        }
        return new HeadRow(chunk.line(row), nextLine, chunk.textOf(row), fields, quoted, "");
    }
}
