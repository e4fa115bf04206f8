package dev.varve.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import dev.varve.formats.text.Utf8;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The first row of a file that is not blank: the names of its fields, and the delimiter that it shows. */
record Header(String file, long line, byte delimiter, List<String> names) {
    private static final int MOST_NAMES = 65_536;
    private static final Pattern BLANK = Pattern.compile("[ ,;\t]*");
    /** The line by which a file tells Excel its delimiter. */
    private static final Pattern EXCEL_HINT = Pattern.compile("sep=[,;\t]", Pattern.CASE_INSENSITIVE);

    /** Takes the delimiter that gives the most known names, or failing that the most fields. */
    static Header read(String file, RowSplitter rows, Predicate<String> isKnown) throws IOException {
        Chunk chunk = new Chunk();
        String text;
        do {
            rows.fill(chunk, 1);
            if (chunk.rows() == 0) {
                throw Fault.input(file + " is empty; its first line should name the columns");
            }
            if (chunk.end(0) > Syntax.MOST_ROW_BYTES) {
                throw fault(file, chunk.line(0), "in the header, no line ends within " + Syntax.ROW_LIMIT);
            }
            text = new String(chunk.text().array(), 0, chunk.end(0), UTF_8);
        } while (BLANK.matcher(text).matches() || EXCEL_HINT.matcher(text).matches());

        long line = chunk.line(0);
        if (Utf8.codePoints(chunk.text().array(), 0, chunk.end(0)) < 0) {
            throw fault(file, line, "the header cannot be read: " + Utf8.MALFORMED);
        }
        List<Header> readings = new ArrayList<>();
        List<BadRow> failures = new ArrayList<>();
        for (byte delimiter : Syntax.DELIMITERS.getBytes(UTF_8)) {
            try {
                readings.add(new Header(file, line, delimiter, split(text, delimiter)));
            } catch (BadRow e) {
                failures.add(e);
            }
        }
        Comparator<Header> byFit = Comparator.<Header>comparingLong(
                        header -> header.names.stream().filter(isKnown).count())
                .thenComparingInt(header -> header.names.size());
        return readings.stream()
                .reduce((best, other) -> byFit.compare(other, best) > 0 ? other : best)
                .filter(best -> failures.isEmpty() || best.names.size() > 1 || isKnown.test(best.names.get(0)))
                .orElseThrow(() ->
                        fault(file, line, "in the header, " + failures.get(0).getMessage()));
    }

    Fault fault(String cause) {
        return fault(file, line, cause);
    }

    private static Fault fault(String file, long line, String cause) {
        return Fault.input(file + ", line " + line + ": " + cause);
    }

    private static List<String> split(String row, byte delimiter) {
        byte[] text = row.getBytes(UTF_8);
        FieldCursor fields = new FieldCursor(text, delimiter);
        fields.startRow(0, text.length);
        List<String> names = new ArrayList<>();
        while (fields.hasNext()) {
            if (names.size() == MOST_NAMES) {
                throw new BadRow("there are more than " + MOST_NAMES + " fields");
            }
            fields.next();
            names.add(new String(text, fields.from(), fields.to() - fields.from(), UTF_8));
        }
        return List.copyOf(names);
    }
}
