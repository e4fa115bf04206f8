package dev.varve.formats.csv;

import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.text.Utf8;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a file's rows start, and what their fields are called.
 *
 * @param names empty for a field that has none
 * @param written the header's row, if the file has one
 */
record Header(
        byte delimiter,
        long line,
        long firstDataLine,
        List<String> names,
        @Nullable HeadRow written) {
    /** R's write.table gives the header no field for the row labels that start each row. */
    static Header of(Head head, Head.Reading reading, HeadRow row) {
        if (row.fields().isEmpty()) {
            throw head.fault(row.line(), "in the header, " + row.problem());
        }
        if (row.fields().stream().anyMatch(name -> name.indexOf('\ufffd') >= 0)) {
            throw head.fault(row.line(), "the header cannot be read: " + Utf8.MALFORMED);
        }
        List<HeadRow> data = reading.rows().stream()
                .filter(later -> later.line() > row.line())
                .toList();
        boolean labelled = !data.isEmpty()
                && data.stream().allMatch(later -> later.width() == row.width() + 1 && isLabel(later, row))
                && data.stream().anyMatch(later -> !later.field(row.width()).isEmpty());
        List<String> names = Stream.concat(labelled ? Stream.of("") : Stream.empty(), row.fields().stream())
                .toList();
        return new Header(reading.delimiter(), row.line(), row.nextLine(), names, row);
    }

    /** For a file that has none, or whose own is replaced. */
    static Header named(Head.Reading reading, List<String> names, ReadOptions.CsvShape shape) {
        HeadRow first = reading.rows().get(0);
        return new Header(
                reading.delimiter(),
                first.line(),
                shape.headerLine() > 0 ? first.nextLine() : first.line(),
                names,
                null);
    }

    /** The reading whose first rows have the width of the names that the user gave. */
    static Header given(List<Head.Reading> readings, ReadOptions.CsvShape shape) {
        Head.Reading best = best(
                readings,
                reading -> reading.rows().stream()
                        .filter(row -> row.width() == shape.columns().size())
                        .count());
        return named(best, shape.columns(), shape);
    }

    /** The first of those with the highest score. */
    static <T> T best(List<T> choices, ToLongFunction<T> score) {
        return Collections.max(choices, Comparator.comparingLong(score));
    }

    boolean isAllQuoted() {
        return written != null && written.isAllQuoted();
    }

    /** Rows after the header, as many as the file's head has. */
    List<HeadRow> data(Head head) throws IOException {
        return HeadRow.split(head, delimiter, firstDataLine, Dialect.ROWS);
    }

    private static boolean isLabel(HeadRow row, HeadRow header) {
        return header.isAllQuoted()
                ? row.quoted().get(0)
                : row.field(0).equals(Long.toString(row.line() - header.line()));
    }
}
