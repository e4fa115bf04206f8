package dev.varve.formats.csv;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.read.ColumnMatcher;
import dev.varve.formats.read.ColumnNames;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.Spelt;
import dev.varve.formats.text.Visible;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the header of a file that is read for a known table: the row with the most of its names. */
record HeaderSearch(Head head, Target target, ReadOptions options, ColumnMatcher matcher) {
    private static final Logger LOG = LoggerFactory.getLogger(HeaderSearch.class);

    private record Candidate(Head.Reading reading, HeadRow row, long known) {}

    Header find() throws IOException {
        List<Head.Reading> readings = head.readings(options.csv());
        if (!options.csv().columns().isEmpty()) {
            return Header.given(readings, options.csv());
        }
        Candidate best = Header.best(
                candidates(readings), candidate -> 2 * candidate.known + (candidate.row.width() > 1 ? 1 : 0));
        if (options.csv().headerLine() > 0) {
            return Header.of(head, best.reading, best.row);
        }
        if (2 * best.known <= best.row.filled()) {
            Optional<Header> none = readings.stream()
                    .flatMap(reading -> headerless(reading).stream())
                    .findFirst();
            if (none.isPresent()) {
                LOG.warn(
                        "{} has no header, so its fields are taken as {}",
                        head.file(),
                        String.join(", ", none.get().names()));
                return none.get();
            }
        }
        if (best.known == 0) {
            throw noHeader(readings);
        }
        Header header = Header.of(head, best.reading, best.row);
        best.reading.rows().stream()
                .filter(row -> row.line() < header.line() && isData(row, header.names()))
                .findFirst()
                .ifPresent(row -> {
                    throw head.fault(
                            row.line(),
                            "this row of values comes before the header, which is on line " + header.line()
                                    + "; move the header up, or if that is a title, pass over it with --header-line "
                                    + header.line());
                });
        return header;
    }

    private List<Candidate> candidates(List<Head.Reading> readings) {
        // By row first, so that of equal rows the earliest wins, and then the comma, which a lone name does not rule
        // out.
        return readings.stream()
                .flatMap(reading -> reading.rows().stream()
                        .limit(options.csv().headerLine() > 0 ? 1 : Head.ROWS)
                        .map(row -> new Candidate(
                                reading,
                                row,
                                row.fields().stream().filter(this::isName).count())))
                .sorted(Comparator.comparingLong(candidate -> candidate.row.line()))
                .toList();
    }

    private boolean isName(String field) {
        return !field.isEmpty() && matcher.isKnown(field);
    }

    private Optional<Header> headerless(Head.Reading reading) {
        List<String> needed = target.names().stream()
                .filter(name -> !target.optional().contains(name))
                .toList();
        return Stream.of(target.names(), needed)
                .filter(names -> isData(reading.rows().get(0), names))
                .findFirst()
                .map(names -> Header.named(reading, names, options.csv()));
    }

    /** Whether a row has a value for each of these columns, of which one at least is more than text. */
    private boolean isData(HeadRow row, List<String> names) {
        if (row.width() != names.size()) {
            return false;
        }
        ColumnNames known = new ColumnNames(target.names());
        Map<String, Column> columns = target.columns().stream().collect(toMap(Column::name, column -> column));
        boolean typed = false;
        for (int field = 0; field < names.size(); field++) {
            for (String name : known.matching(names.get(field))) {
                ColumnType type = requireNonNull(columns.get(name)).type();
                if (!type.isText() && !Spelt.isNull(row.field(field))) {
                    if (!Spelt.couldBe(type, options.notationOf(name), row.field(field))) {
                        return false;
                    }
                    typed = true;
                }
            }
        }
        return typed;
    }

    private Fault noHeader(List<Head.Reading> readings) {
        HeadRow first = Header.best(readings, reading -> reading.rows().get(0).width())
                .rows()
                .get(0);
        String name = first.field(0);
        Optional<HeadRow> broken = readings.stream()
                .map(reading -> reading.rows().get(0))
                .filter(row -> row.width() == 0)
                .findFirst();
        if (broken.isPresent() && first.width() <= 1) {
            return head.fault(first.line(), "in the header, " + broken.get().problem());
        }
        if (name.indexOf('\0') >= 0 || name.indexOf('\ufffd') >= 0) {
            return Fault.input(head.file() + " is not CSV, JSON, Arrow or Parquet, or else its text needs --encoding");
        }
        return head.fault(
                first.line(),
                "no row names the table's columns, with commas, semicolons, tabs or bars between them, "
                        + "and the first, which starts with " + Visible.excerpt(name) + ", does not fit them in order; "
                        + "--delimiter or --columns would say how to read it; " + Spelling.hint(name, target.names()));
    }
}
