package dev.varve.formats.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.varve.formats.read.Batches;
import dev.varve.formats.read.Chunk;
import dev.varve.formats.read.ColumnMatcher;
import dev.varve.formats.read.Limits;
import dev.varve.formats.read.OnBadRow;
import dev.varve.formats.read.Origin;
import dev.varve.formats.read.ReadAhead;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Sample;
import dev.varve.formats.read.Splitter;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.Visible;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.arrow.memory.BufferAllocator;

/** Reads JSON and JSON Lines, from a stream of UTF-8. */
public final class Json {
    public static final int DEEPEST_NESTING = 64;

    static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(JsonFactory.Feature.CHARSET_DETECTION)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(DEEPEST_NESTING)
                    .maxStringLength(Limits.MOST_FIELD_BYTES)
                    .build())
            .build();

    /** Few enough that one delivery from a bus keeps several threads busy. */
    private static final int MESSAGES_AT_ONCE = 2048;

    private static final Pattern START = Pattern.compile(
            "\\s*+(?:(?://|#|```).*+\\s*+)*+(?:\\{\\s*+[\"}]|\\[\\s*+(?:[\\[{\\]\"\\d-]|null|true|false))");

    /** Where Jackson's messages turn to its own settings. */
    private static final Pattern JACKSON_DETAIL = Pattern.compile(
            "(?s), from `.*?`|(\\s*\\([^(]*\\[Source|:? enable `|\\s*\\(not recognized as one since).*");

    private Json() {}

    /** Whether a text's first bytes are those of rows in JSON, perhaps after some comments, which are then bad rows. */
    public static boolean starts(byte[] head) {
        return START.matcher(new String(head, StandardCharsets.ISO_8859_1)).lookingAt();
    }

    public static Batches read(
            String file,
            InputStream text,
            Target target,
            ReadOptions options,
            OnBadRow onBadRow,
            BufferAllocator allocator)
            throws IOException {
        byte[] head = text.readNBytes(Form.HEAD_BYTES);
        Form form = Form.of(head, new ColumnMatcher(target, options)::isKnown);
        Origin origin = new Origin(file, Origin.Unit.LINE);
        ReadOptions settled = options.with(options.notation().orPoint());
        return new ReadAhead(
                rows(file, head, text, form),
                target,
                options,
                () -> new JsonRowParser(origin, form, target, settled, onBadRow),
                allocator);
    }

    /** Whether a message is surely not several rows. Many such can be read together, far sooner than one by one. */
    public static boolean isOneRow(byte[] message) {
        int last = message.length - 1;
        while (last > 0 && isSpace(message[last])) {
            last--;
        }
        if (last < 1 || message.length > Splitter.READ_BYTES) {
            return false;
        }
        byte closing = message[last];
        if (!(message[0] == '{' ? closing == '}' : message[0] == '[' && closing == ']' && last > 1)) {
            return false;
        }
        for (int at = 1; at < last; at++) {
            if (message[at] == '{' || message[at] == '[' || message[at] == closing) {
                return false;
            }
        }
        return true;
    }

    /** Reads messages that are {@linkplain #isOneRow one row} each. Their lines are their numbers. */
    public static Batches readRows(
            String name, List<byte[]> messages, Target target, ReadOptions options, BufferAllocator allocator) {
        Splitter rows = new Splitter() {
            private int next;

            @Override
            public void fill(Chunk chunk, int mostRows) {
                chunk.clear();
                int most = Math.min(mostRows, MESSAGES_AT_ONCE);
                while (!hasEnded() && chunk.rows() < most && chunk.text().size() < CHUNK_BYTES) {
                    byte[] message = messages.get(next++);
                    chunk.text().add(message, 0, message.length);
                    chunk.add(chunk.text().size() - message.length, chunk.text().size(), next);
                }
            }

            @Override
            public boolean hasEnded() {
                return next == messages.size();
            }
        };
        Origin origin = new Origin(name, Origin.Unit.LINE);
        ReadOptions settled = options.with(options.notation().orPoint());
        return new ReadAhead(
                rows,
                target,
                options,
                () -> new JsonRowParser(origin, new Form(false, true, 0), target, settled, OnBadRow.FAIL),
                allocator);
    }

    /** Rows that are not JSON are passed over, and left for a load to report. */
    public static void sample(String file, InputStream text, ReadOptions options, int mostRows, Sample sample)
            throws IOException {
        byte[] head = text.readNBytes(Form.HEAD_BYTES);
        JsonSplitter rows = rows(file, head, text, Form.of(head, options::skips));
        Map<String, Optional<Sample.Values>> columns = new HashMap<>();
        Function<String, Optional<Sample.Values>> newColumn = name -> options.skips(name)
                ? Optional.empty()
                : Optional.of(sample.column(name, options.notationOf(name).orPoint()));
        Chunk chunk = new Chunk();
        for (int left = mostRows; left > 0 && !rows.hasEnded(); left -= chunk.rows()) {
            rows.fill(chunk, left);
            for (int row = 0; row < chunk.rows(); row++) {
                sample.addRows(sampleRow(chunk.textOf(row), name -> columns.computeIfAbsent(name, newColumn)) ? 1 : 0);
            }
        }
    }

    /** Adds a field of some other format, which may be a list as JSON writes it. */
    public static void addTo(Sample.Values column, String field) {
        Optional<List<String>> list = Optional.empty();
        if (field.startsWith("[") && field.endsWith("]")) {
            try (JsonParser json = FACTORY.createParser(field)) {
                json.nextToken();
                list = flatList(json);
            } catch (IOException e) {
                list = Optional.empty();
            }
        }
        list.ifPresentOrElse(column::addList, () -> column.addText(field));
    }

    /** Jackson's complaint, without its advice to programmers. */
    public static String cause(IOException failure) {
        String message =
                failure instanceof JsonProcessingException json ? json.getOriginalMessage() : failure.getMessage();
        return Visible.escape(JACKSON_DETAIL.matcher(String.valueOf(message)).replaceAll(""));
    }

    private static boolean isSpace(byte next) {
        return next == ' ' || (next >= '\t' && next <= '\r');
    }

    private static boolean sampleRow(String row, Function<String, Optional<Sample.Values>> columns) {
        try (JsonParser json = FACTORY.createParser(row)) {
            JsonToken first = json.nextToken();
            for (int n = 1;
                    first != null && first.isStructStart() && !json.nextToken().isStructEnd();
                    n++) {
                String name = first == JsonToken.START_OBJECT ? json.currentName() : "column" + n;
                if (first == JsonToken.START_OBJECT) {
                    json.nextToken();
                }
                Optional<Sample.Values> column = columns.apply(name);
                if (column.isPresent()) {
                    sampleValue(json, column.get());
                } else {
                    json.skipChildren();
                }
            }
            return first != null && first.isStructStart();
        } catch (IOException e) {
            return false;
        }
    }

    private static void sampleValue(JsonParser json, Sample.Values column) throws IOException {
        if (json.currentToken() == JsonToken.START_ARRAY) {
            flatList(json).ifPresentOrElse(column::addList, column::addNested);
        } else if (json.currentToken() == JsonToken.START_OBJECT) {
            json.skipChildren();
            column.addNested();
        } else if (json.currentToken() != JsonToken.VALUE_NULL) {
            column.addText(json.getText());
        }
    }

    private static Optional<List<String>> flatList(JsonParser json) throws IOException {
        List<String> elements = new ArrayList<>();
        boolean flat = true;
        for (JsonToken token = json.nextToken(); token != JsonToken.END_ARRAY; token = json.nextToken()) {
            flat &= token.isScalarValue();
            if (token.isScalarValue() && token != JsonToken.VALUE_NULL) {
                elements.add(json.getText());
            }
            json.skipChildren();
        }
        return flat ? Optional.of(elements) : Optional.empty();
    }

    private static JsonSplitter rows(String file, byte[] head, InputStream rest, Form form) throws IOException {
        InputStream start = new ByteArrayInputStream(head);
        return new JsonSplitter(
                file, head.length < Form.HEAD_BYTES ? start : new SequenceInputStream(start, rest), form);
    }
}
