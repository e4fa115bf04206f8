package dev.varve.request;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.varve.fault.Fault;
import dev.varve.formats.json.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a small JSON document as maps, lists, strings, booleans and exact numbers. */
final class JsonValues {
    static final int LONGEST_DOCUMENT = 16 << 20;

    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(2 * Criterion.DEEPEST)
                    .build())
            .build();

    private JsonValues() {}

    static @Nullable Object read(String text) {
        if (text.length() > LONGEST_DOCUMENT) {
            throw Fault.request("a request may have " + LONGEST_DOCUMENT + " characters at most");
        }
        try (JsonParser in = JSON.createParser(text.startsWith("\uFEFF") ? text.substring(1) : text)) {
            if (in.nextToken() == null) {
                throw Fault.request("the request is empty; the least is {\"table\": \"name\"}");
            }
            Object value = value(in);
            if (in.nextToken() != null) {
                throw Fault.request("the request goes on after its end, at line "
                        + in.currentLocation().getLineNr());
            }
            return value;
        } catch (StreamConstraintsException e) {
            throw Fault.request("the request is nested too deeply, or has too long a name or number");
        } catch (JsonProcessingException e) {
            String place = e.getLocation() == null
                    ? ""
                    : " at line " + e.getLocation().getLineNr() + ", column "
                            + e.getLocation().getColumnNr();
            throw Fault.request("the request is not valid JSON" + place + ": " + Json.cause(e));
        } catch (IOException | NumberFormatException e) {
            throw Fault.request("the request is not valid JSON: " + e.getMessage());
        }
    }

    private static @Nullable Object value(JsonParser in) throws IOException {
        return switch (in.currentToken()) {
            case START_OBJECT -> {
                Map<String, @Nullable Object> members = new LinkedHashMap<>();
                for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
                    in.nextToken();
                    members.put(name, value(in));
                }
                yield members;
            }
            case START_ARRAY -> {
                List<@Nullable Object> items = new ArrayList<>();
                while (in.nextToken() != JsonToken.END_ARRAY) {
                    items.add(value(in));
                }
                yield items;
            }
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> in.getDecimalValue();
            case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
            case VALUE_NULL -> null;
            default -> in.getText();
        };
    }
}
