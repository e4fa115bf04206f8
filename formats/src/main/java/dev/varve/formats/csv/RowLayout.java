package dev.varve.formats.csv;

import dev.varve.formats.read.BadRow;
import dev.varve.formats.read.ColumnMatcher;
import dev.varve.formats.read.Origin;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Target;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Which field of a file's rows goes to which column of its batches.
 *
 * @param columns the table's columns that the file has
 * @param columnOfField for each field, an index into the columns or {@link ColumnMatcher#SKIPPED}
 * @param endsInDelimiter whether the rows have an empty field past the header's last
 */
record RowLayout(
        Origin origin,
        Header header,
        Dialect dialect,
        List<Column> columns,
        int[] columnOfField,
        boolean endsInDelimiter) {
    /** What init calls an unnamed first column that it keeps. */
    static final String INDEX = "index";

    private static final Logger LOG = LoggerFactory.getLogger(RowLayout.class);

    static RowLayout of(Head head, Target target, ReadOptions options) throws IOException {
        ColumnMatcher matcher = new ColumnMatcher(target, options);
        Header header = new HeaderSearch(head, target, options, matcher).find();
        List<HeadRow> rows = header.data(head);
        int[] inTable;
        try {
            inTable = matcher.columnsOf(header.names());
            List<Integer> lacking = matcher.lacking(inTable);
            if (header.names().get(0).isEmpty() && !startsWithRowNumbers(rows)) {
                boolean numbers = rows.stream().allMatch(row -> isRowNumber(row.field(0)));
                if (lacking.size() == 1
                        && (!numbers || target.names().get(lacking.get(0)).equals(INDEX))) {
                    inTable[0] = lacking.get(0);
                } else if (numbers) {
                    LOG.warn(
                            "{}: the unnamed first column is left out; a column called index would keep it",
                            head.file());
                }
            }
            matcher.requireAll(inTable);
        } catch (BadRow e) {
            throw head.fault(header.line(), "in the header, " + e.getMessage());
        }
        List<Column> columns = new ArrayList<>();
        List<ColumnType> types = new ArrayList<>();
        int[] columnOfField = new int[inTable.length];
        for (int field = 0; field < inTable.length; field++) {
            boolean skipped = inTable[field] == ColumnMatcher.SKIPPED;
            columnOfField[field] = skipped ? ColumnMatcher.SKIPPED : columns.size();
            types.add(
                    skipped
                            ? ColumnType.STRING
                            : target.columns().get(inTable[field]).type());
            if (!skipped) {
                columns.add(target.columns().get(inTable[field]));
            }
        }
        return new RowLayout(
                new Origin(head.file(), Origin.Unit.LINE),
                header,
                Dialect.of(header, rows, types, options),
                columns,
                columnOfField,
                rows.size() > 1
                        && rows.stream()
                                .allMatch(row -> row.width() == types.size() + 1
                                        && row.field(types.size()).isEmpty()));
    }

    /** R and pandas put an unnamed column first: row numbers, or else an index that is data like any other. */
    static boolean startsWithRowNumbers(List<HeadRow> rows) {
        return IntStream.of(0, 1)
                        .anyMatch(first -> IntStream.range(0, rows.size())
                                .allMatch(row -> rows.get(row).field(0).equals(Integer.toString(first + row))))
                || rows.stream().allMatch(row -> row.field(0).isEmpty());
    }

    /** A time as a bare number has more digits. */
    static boolean isRowNumber(String value) {
        return value.length() < 10 && value.chars().allMatch(c -> c >= '0' && c <= '9');
    }
}
