package dev.varve.formats.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * How a file arranges its rows.
 *
 * @param hasArrays whether an array at the top level holds rows, rather than being one
 * @param byLines whether a line break ends a row, so that a broken row spoils no other
 * @param wrapperBytes how much comes before the array of rows, where that is a member of an object
 */
record Form(boolean hasArrays, boolean byLines, int wrapperBytes) {
    static final int HEAD_BYTES = 64 << 10;

    /** What services call the member that holds their rows. */
    private static final Set<String> WRAPPERS = Set.of("payload", "data", "rows", "records", "results", "items");

    private static final Pattern ARRAY_OF_ROWS = Pattern.compile("\\s*+\\[\\s*+[\\[{\\]]");

    /** A first line that closes an object or an array, or a second that opens one at the margin. */
    private static final Pattern LINES = Pattern.compile("\\s*+[^\r\n]*+(?:(?<=\\})|\\R++[{\\[]|\\s*+\\z)");

    private static final Pattern SEVERAL_LINES = Pattern.compile("\\s*+[^\r\n]*+(?<=})\\R++\\{");
    private static final Pattern ROW_AS_ARRAY = Pattern.compile("\\s*+\\[");

    static Form of(byte[] head, Predicate<String> isColumn) {
        String start = new String(head, StandardCharsets.ISO_8859_1);
        if (ARRAY_OF_ROWS.matcher(start).lookingAt()) {
            return new Form(true, false, 0);
        }
        int wrapper = ROW_AS_ARRAY.matcher(start).lookingAt()
                        || SEVERAL_LINES.matcher(start).lookingAt()
                ? 0
                : wrapperBytes(head, isColumn);
        return new Form(wrapper > 0, wrapper == 0 && LINES.matcher(start).lookingAt(), wrapper);
    }

    private static int wrapperBytes(byte[] head, Predicate<String> isColumn) {
        try (JsonParser json = Json.FACTORY.createParser(head)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                return 0;
            }
            for (String name = json.nextFieldName();
                    name != null && !isColumn.test(name);
                    name = json.nextFieldName()) {
                if (json.nextToken() == JsonToken.START_ARRAY && WRAPPERS.contains(name)) {
                    int offset = (int) json.currentTokenLocation().getByteOffset();
                    JsonToken first = json.nextToken();
                    return first.isStructStart() || first == JsonToken.END_ARRAY ? offset : 0;
                }
                json.skipChildren();
            }
            return 0;
        } catch (IOException e) {
            // The head may end anywhere, and what is really wrong is reported with its row.
            return 0;
        }
    }
}
