package dev.varve.formats.csv;

import dev.varve.fault.Fault;
import dev.varve.formats.batch.BatchBuilder;
import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.text.BadText;
import dev.varve.type.ColumnType;
import java.time.ZoneId;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns one chunk into one batch, again and again in the same memory. It belongs to one thread at a time. */
final class ChunkParser {
    private final RowLayout layout;
    private final Chunk chunk = new Chunk();
    private final BatchBuilder batch;
    private final @Nullable ColumnBuilder[] builderOfField;
    private final boolean onlyStrings;

    ChunkParser(RowLayout layout, ZoneId zone) {
        this.layout = layout;
        batch = new BatchBuilder(layout.types(), zone);
        builderOfField = Arrays.stream(layout.columnOfField())
                .mapToObj(column -> column == RowLayout.UNNAMED ? null : batch.column(column))
                .toArray(ColumnBuilder[]::new);
        onlyStrings = layout.types().stream().allMatch(ColumnType.STRING::equals);
    }

    Chunk chunk() {
        return chunk;
    }

    BatchBuilder batch() {
        return batch;
    }

    /** Afterwards the batch and the chunk have the same rows. Throws a {@link Fault} for the first that is wrong. */
    ChunkParser parse() {
        batch.clear();
        chunk.dropIf(this::isBlank);
        FieldCursor fields = new FieldCursor(chunk.text().array(), layout.delimiter());
        for (int row = 0; row < chunk.rows(); row++) {
            parseRow(fields, row);
        }
        return this;
    }

    /**
     * Spreadsheets write an empty row as bare delimiters. A row of nulls is told from that by a {@code ""} in any
     * column but a string's. Where all are strings, it has no other spelling, so it counts if it has all its fields.
     */
    private boolean isBlank(int row) {
        byte[] text = chunk.text().array();
        int count = 1;
        for (int at = chunk.start(row); at < chunk.end(row); at++) {
            if (text[at] == layout.delimiter()) {
                count++;
            } else if (!Syntax.isPadding(text[at], layout.delimiter())) {
                return false;
            }
        }
        // A row over the limit was cut short, so it must fail, or the rest of the file would be lost.
        boolean whole = chunk.end(row) - chunk.start(row) <= Syntax.MOST_ROW_BYTES;
        return whole && !(onlyStrings && count == builderOfField.length);
    }

    private void parseRow(FieldCursor fields, int row) {
        fields.startRow(chunk.start(row), chunk.end(row));
        int field = 0;
        try {
            for (; field < builderOfField.length; field++) {
                if (!fields.hasNext()) {
                    throw new BadRow("the row ends after " + field + " of the header's " + fieldCount());
                }
                fields.next();
                addField(fields, builderOfField[field]);
            }
            if (fields.hasNext()) {
                fields.next();
                throw new BadRow(fields.excerpt() + " lies past the header's " + fieldCount()
                        + "; put a value that holds the delimiter in quotes");
            }
        } catch (BadRow | BadText e) {
            throw Fault.input(layout.file() + ", line " + chunk.line(row) + ", " + layout.describe(field) + ": "
                    + e.getMessage());
        }
    }

    private void addField(FieldCursor fields, @Nullable ColumnBuilder column) {
        boolean empty = fields.from() == fields.to();
        if (column == null) {
            if (!empty) {
                throw new BadRow(fields.excerpt() + " has no name above it in the header");
            }
        } else if (empty && !fields.isQuoted()) {
            column.addNull();
        } else {
            if (fields.isQuoted() && !column.type().isText()) {
                fields.trim();
            }
            if (layout.delimiter() == ';' && column.type().isInteger()) {
                refuseThousands(fields, column.type());
            }
            column.add(fields.text(), fields.from(), fields.to());
        }
    }

    /** Semicolons come from countries where 1.000 is a thousand. Any other use of the point fails as a fraction. */
    private static void refuseThousands(FieldCursor fields, ColumnType type) {
        byte[] text = fields.text();
        int point = fields.to() - 4;
        if (point > fields.from() && text[point] == '.' && text[fields.from()] != '0') {
            throw new BadText(type, text, fields.from(), fields.to(), "its point could separate thousands");
        }
    }

    private String fieldCount() {
        return builderOfField.length + (builderOfField.length == 1 ? " field" : " fields");
    }
}
