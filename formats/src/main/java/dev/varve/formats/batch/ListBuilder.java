package dev.varve.formats.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.varve.formats.text.BadText;
import dev.varve.formats.text.Bytes;
import dev.varve.formats.text.Notation;
import dev.varve.formats.text.Separators;
import dev.varve.formats.text.Utf8;
import dev.varve.type.ColumnType;
import java.io.IOException;
import java.nio.charset.CharsetEncoder;

/** Lists, from flat JSON arrays. An element has the text form of its scalar type, in quotes or not. */
final class ListBuilder extends ColumnBuilder {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();
    private static final String NOT_AN_ARRAY = "it is not one flat JSON array";

    private final CharsetEncoder utf8 = UTF_8.newEncoder();
    private final Bytes offsets = new Bytes();
    private final ColumnBuilder elements;

    ListBuilder(ColumnType type, Notation notation) {
        super(type);
        elements = ColumnBuilder.of(type.element(), notation.with(Separators.POINT));
        addOffset();
    }

    @Override
    void addValue(byte[] text, int from, int to) {
        if (Utf8.codePoints(text, from, to) < 0) {
            throw new BadText(type(), text, from, to, Utf8.MALFORMED);
        }
        try (JsonParser json = JSON.createParser(new String(text, from, to - from, UTF_8))) {
            if (!addElements(json)) {
                throw new BadText(type(), text, from, to, NOT_AN_ARRAY);
            }
        } catch (IOException e) {
            throw new BadText(type(), text, from, to, NOT_AN_ARRAY);
        }
        addOffset();
    }

    @Override
    public ColumnBuilder elements() {
        return elements;
    }

    @Override
    void addFiller() {
        addOffset();
    }

    @Override
    void truncateValues(int count) {
        offsets.truncate((count + 1) * Integer.BYTES);
        elements.truncate(offsets.lastInt());
    }

    @Override
    public long bytes() {
        return offsets.size() + elements.bytes();
    }

    @Override
    void copyValuesTo(BatchBuffers batch) {
        batch.add(offsets);
        elements.copyTo(batch);
    }

    /** Returns whether the input was one array of scalars and nothing more. */
    private boolean addElements(JsonParser json) throws IOException {
        if (json.nextToken() != JsonToken.START_ARRAY) {
            return false;
        }
        while (json.nextToken().isScalarValue()) {
            if (json.currentToken() == JsonToken.VALUE_NULL) {
                elements.addNull();
            } else {
                addElement(json.getText());
            }
        }
        return json.currentToken() == JsonToken.END_ARRAY && json.nextToken() == null;
    }

    private void addElement(String element) {
        byte[] text = element.getBytes(UTF_8);
        if (elements.type().isText() && !utf8.canEncode(element)) {
            throw new BadText(elements.type(), text, 0, text.length, "it has an escape for half a surrogate pair");
        }
        elements.add(text, 0, text.length);
    }

    private void addOffset() {
        offsets.addWord(elements.rows(), Integer.BYTES);
    }
}
