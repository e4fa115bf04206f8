package dev.varve.formats.csv;

import dev.varve.fault.Spelling;
import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.read.BadRow;
import dev.varve.formats.read.ChunkParser;
import dev.varve.formats.read.ColumnMatcher;
import dev.varve.formats.read.Limits;
import dev.varve.formats.read.OnBadRow;
import dev.varve.type.ColumnType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Parses rows of CSV. */
final class CsvParser extends ChunkParser {
    private static final int END_OF_FILE_MARK = 0x1a;

    private final RowLayout layout;
    private final byte delimiter;
    private final FieldCursor fields;
    private final @Nullable ColumnBuilder[] builderOfField;
    private final boolean onlyStrings;
    private int field;

    CsvParser(RowLayout layout, OnBadRow onBadRow) {
        super(layout.origin(), layout.columns(), layout.dialect().options(), onBadRow);
        this.layout = layout;
        this.delimiter = layout.header().delimiter();
        this.fields =
                new FieldCursor(delimiter, layout.dialect().options().csv().quoting());
        this.builderOfField = Arrays.stream(layout.columnOfField())
                .mapToObj(column -> column == ColumnMatcher.SKIPPED ? null : builder(column))
                .toArray(ColumnBuilder[]::new);
        this.onlyStrings = layout.columns().stream().allMatch(column -> column.type() == ColumnType.STRING);
    }

    @Override
    protected boolean parseRow(byte[] text, int from, int to) {
        if (isBlank(text, from, to)) {
            return false;
        }
        fields.startRow(text, from, to);
        for (field = 0; field < builderOfField.length; field++) {
            if (fields.hasNext()) {
                fields.next();
                addField(builderOfField[field]);
            } else if (!layout.header().names().get(field).isEmpty()) {
                throw new BadRow("the row ends after " + field + " of the header's " + fieldCount());
            }
        }
        // One delimiter may end every line. More could mean that fields have moved along.
        if (fields.hasNext()) {
            fields.next();
            if (fields.hasNext() || fields.from() < fields.to() || !layout.endsInDelimiter()) {
                throw new BadRow(fields.excerpt() + " lies past the header's " + fieldCount()
                        + "; put a value that holds the delimiter in quotes");
            }
        }
        return true;
    }

    @Override
    protected String failedColumn() {
        int column = field < builderOfField.length ? layout.columnOfField()[field] : ColumnMatcher.SKIPPED;
        return column == ColumnMatcher.SKIPPED
                ? ""
                : layout.columns().get(column).name();
    }

    @Override
    protected boolean lostItsPlace() {
        return fields.isUnclosed();
    }

    /** Files that were joined end to end repeat their header. */
    @Override
    protected boolean isHarmless(String row) {
        HeadRow header = layout.header().written();
        return header != null && header.text().equals(row.startsWith("\ufeff") ? row.substring(1) : row);
    }

    /**
     * Spreadsheets write an empty row as bare delimiters. A row of nulls is told from that by a {@code ""} in any
     * column but a string's. Where all are strings, it has no other spelling, so it counts if it has all its fields.
     */
    private boolean isBlank(byte[] text, int from, int to) {
        int count = 1;
        for (int at = from; at < to; at++) {
            if (text[at] == delimiter) {
                count++;
            } else if (!Syntax.isPadding(text[at], delimiter) && text[at] != END_OF_FILE_MARK) {
                return false;
            }
        }
        // A row over the limit was cut short, so it must fail, or the rest of the file would be lost.
        return to - from <= Limits.MOST_ROW_BYTES && !(onlyStrings && count == builderOfField.length);
    }

    private void addField(@Nullable ColumnBuilder column) {
        if (column == null) {
            checkUnwanted();
        } else if (!column.type().isText()) {
            if (fields.isQuoted()) {
                fields.trim();
            }
            column.add(fields.text(), fields.from(), fields.to());
        } else if (!fields.isQuoted()
                && (fields.from() == fields.to()
                        || layout.dialect().isNullText(field, fields.text(), fields.from(), fields.to()))) {
            column.addNull();
        } else {
            column.add(fields.text(), fields.from(), fields.to());
        }
    }

    private void checkUnwanted() {
        if (layout.header().names().get(field).isEmpty()
                && fields.from() < fields.to()
                && !(field == 0 && RowLayout.isRowNumber(fields.string()))) {
            throw new BadRow(fields.excerpt() + ", in field " + (field + 1)
                    + ", has no name above it in the header; --columns with --header-line would name every field");
        }
    }

    private String fieldCount() {
        return Spelling.counted(builderOfField.length, "field");
    }
}
