package dev.varve.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import dev.varve.formats.read.Quoting;
import dev.varve.formats.read.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The start of a file, from which its layout is judged. */
record Head(String file, byte[] bytes, Quoting quoting) {
    static final int MOST_BYTES = 1 << 20;

    /** A header is looked for among so many rows. */
    static final int ROWS = 100;

    /** In order of preference where they fit equally: values hold a comma far more often than the others. */
    private static final byte[] DELIMITERS = {'\t', ';', '|', ','};

    /** The line by which a file tells Excel its delimiter. */
    private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=([,;\t|])\"?[\r\n]", Pattern.CASE_INSENSITIVE);

    /** The first rows as one delimiter splits them. */
    record Reading(byte delimiter, List<HeadRow> rows) {}

    static Head of(String file, InputStream text, Quoting quoting) throws IOException {
        return new Head(file, text.readNBytes(MOST_BYTES), quoting);
    }

    boolean isWholeFile() {
        return bytes.length < MOST_BYTES;
    }

    /**
     * One for each delimiter that the file could have, from the header's line on if that is known. None has no rows.
     */
    List<Reading> readings(ReadOptions.CsvShape shape) throws IOException {
        Matcher hint = EXCEL_HINT.matcher(new String(bytes, 0, Math.min(bytes.length, 16), UTF_8));
        boolean hinted = hint.lookingAt();
        byte known = shape.delimiter() != 0
                ? shape.delimiter()
                : hinted ? (byte) hint.group(1).charAt(0) : 0;
        List<Reading> readings = new ArrayList<>();
        for (byte delimiter : known != 0 ? new byte[] {known} : DELIMITERS) {
            readings.add(new Reading(delimiter, rows(delimiter, Math.max(shape.headerLine(), hinted ? 2 : 1))));
        }
        readings.removeIf(reading -> reading.rows.isEmpty());
        if (readings.isEmpty()) {
            throw Fault.input(file
                    + (!isWholeFile()
                            ? " has no header: no line with text ends within its first MiB"
                            : shape.headerLine() > 0 ? " ends before line " + shape.headerLine() : " is empty"));
        }
        return readings;
    }

    Fault fault(long line, String cause) {
        return Fault.input(file + ", line " + line + ": " + cause);
    }

    /** A title may open a quote that it never closes, which must not hide the lines below it. */
    private List<HeadRow> rows(byte delimiter, long firstLine) throws IOException {
        List<HeadRow> rows = new ArrayList<>();
        for (long line = firstLine; line > 0 && rows.size() < ROWS; ) {
            List<HeadRow> some = HeadRow.split(this, delimiter, line, ROWS - rows.size());
            int sound = (int) some.stream().takeWhile(row -> row.width() > 0).count();
            rows.addAll(some.subList(0, Math.min(some.size(), sound + 1)));
            line = sound < some.size() ? some.get(sound).line() + 1 : 0;
        }
        return rows;
    }
}
