package dev.varve.formats.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.read.BadRow;
import dev.varve.formats.read.ChunkParser;
import dev.varve.formats.read.ColumnMatcher;
import dev.varve.formats.read.Limits;
import dev.varve.formats.read.OnBadRow;
import dev.varve.formats.read.Origin;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.Utf8;
import dev.varve.formats.text.Visible;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Column;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Parses rows that are objects, in which an absent key is null, or arrays with a value for each column in turn. */
final class JsonRowParser extends ChunkParser {
    private static final int MOST_KEYS_REMEMBERED = 2 * Limits.MOST_COLUMNS;

    private final List<Column> columns;
    private final ColumnMatcher matcher;
    private final Target target;
    private final boolean decimalComma;
    private final boolean byLines;
    private final Map<String, Integer> columnOfKey = new HashMap<>();
    private final BitSet seen = new BitSet();
    private final Bytes scratch = new Bytes();
    private int column;
    private boolean unclosed;

    JsonRowParser(Origin origin, Form form, Target target, ReadOptions options, OnBadRow onBadRow) {
        super(origin, target.columns(), options, onBadRow);
        this.target = target;
        this.columns = target.columns();
        this.matcher = new ColumnMatcher(target, options);
        this.decimalComma = options.notation().separators().hasDecimalComma();
        this.byLines = form.byLines();
    }

    @Override
    protected boolean parseRow(byte[] text, int from, int to) {
        column = ColumnMatcher.SKIPPED;
        unclosed = false;
        seen.clear();
        if (Utf8.codePoints(text, from, to) < 0) {
            throw new BadRow(Utf8.MALFORMED);
        }
        try (JsonParser json = Json.FACTORY.createParser(text, from, to - from)) {
            JsonToken first = json.nextToken();
            if (first == JsonToken.START_OBJECT) {
                addMembers(json, text, from);
            } else if (first == JsonToken.START_ARRAY) {
                addElements(json, text, from);
            } else {
                throw new BadRow(Visible.excerpt(text, from, to) + " is not a row, which is an object or an array");
            }
            if (json.nextToken() != null) {
                throw new BadRow("there is more after the row");
            }
        } catch (IOException e) {
            unclosed = !byLines;
            throw new BadRow("it is not JSON: " + Json.cause(e));
        }
        for (int absent = seen.nextClearBit(0); absent < columns.size(); absent = seen.nextClearBit(absent + 1)) {
            builder(absent).addNull();
        }
        return true;
    }

    @Override
    protected String failedColumn() {
        return column == ColumnMatcher.SKIPPED ? "" : columns.get(column).name();
    }

    @Override
    protected boolean lostItsPlace() {
        return unclosed;
    }

    private void addMembers(JsonParser json, byte[] text, int start) throws IOException {
        for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
            if (columnOfKey.size() > MOST_KEYS_REMEMBERED) {
                columnOfKey.clear();
            }
            column = columnOfKey.computeIfAbsent(key, matcher::columnOf);
            json.nextToken();
            if (column == ColumnMatcher.SKIPPED) {
                json.skipChildren();
            } else if (seen.get(column)) {
                throw new BadRow("the row has it twice");
            } else {
                addValue(json, text, start);
            }
            column = ColumnMatcher.SKIPPED;
        }
    }

    private void addElements(JsonParser json, byte[] text, int start) throws IOException {
        for (column = 0; json.nextToken() != JsonToken.END_ARRAY; column++) {
            if (column == columns.size()) {
                column = ColumnMatcher.SKIPPED;
                throw new BadRow("the row has more values than the table's " + columns.size() + " columns");
            }
            addValue(json, text, start);
        }
        for (; column < columns.size(); column++) {
            if (!target.optional().contains(columns.get(column).name())) {
                throw new BadRow("the row ends before it");
            }
        }
    }

    private void addValue(JsonParser json, byte[] text, int start) throws IOException {
        ColumnBuilder into = builder(column);
        JsonToken token = json.currentToken();
        seen.set(column);
        if (token == JsonToken.VALUE_NULL
                || (token.isNumeric() && into.type().isText() && json.getText().equals("NaN"))) {
            into.addNull();
        } else if (token.isScalarValue()) {
            encode(json, token.isNumeric() && decimalComma && !into.type().isText());
            addScratch(into);
        } else {
            int from = start + (int) json.currentTokenLocation().getByteOffset();
            int to = start + (int) json.skipChildren().currentLocation().getByteOffset();
            if (into.type().layout() != Layout.LIST && into.type() != ColumnType.STRING) {
                throw new BadRow(Visible.excerpt(text, from, to) + " is nested, and the column is a "
                        + into.type().qName()
                        + "; each row must be an object of its own, and only a string column keeps JSON as it is");
            }
            into.add(text, from, to);
        }
    }

    /** JSON's own numbers have a point, whatever the numbers in its strings have. */
    private void encode(JsonParser json, boolean pointToComma) throws IOException {
        char[] chars = json.getTextCharacters();
        int offset = json.getTextOffset();
        int length = json.getTextLength();
        scratch.clear();
        scratch.extend(length);
        byte[] bytes = scratch.array();
        int all = 0;
        for (int i = 0; i < length; i++) {
            char next = chars[offset + i];
            bytes[i] = (byte) (pointToComma && next == '.' ? ',' : next);
            all |= next;
        }
        if (all >= 0x80) {
            String value = new String(chars, offset, length);
            if (value.codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE)) {
                throw new BadRow(Visible.excerpt(value) + " has an escape for half a surrogate pair");
            }
            scratch.clear();
            scratch.add(value);
        }
    }

    /** As in CSV, only text keeps the padding inside its quotes. */
    private void addScratch(ColumnBuilder into) {
        byte[] value = scratch.array();
        int from = 0;
        int to = scratch.size();
        while (!into.type().isText() && from < to && (value[from] == ' ' || value[to - 1] == ' ')) {
            if (value[from] == ' ') {
                from++;
            } else {
                to--;
            }
        }
        into.add(value, from, to);
    }
}
