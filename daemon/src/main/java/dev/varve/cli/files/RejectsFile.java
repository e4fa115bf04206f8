package dev.varve.cli.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.varve.fault.Fault;
import dev.varve.formats.input.Input;
import dev.varve.formats.input.Rejects;
import dev.varve.formats.output.Formulas;
import dev.varve.formats.read.Reject;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Keeps the rows that a load leaves out. They are whole on disk before the others are committed. */
public final class RejectsFile implements Rejects, AutoCloseable {
    private static final List<String> FIELDS = List.of("file", "line", "column", "cause", "row");
    private static final JsonFactory JSON = new JsonFactory();

    private final Path path;
    private final boolean asJson;
    private final OutputFile file;
    private final Writer out;
    private long count;
    private String first = "";

    public RejectsFile(Path path, List<Input> inputs) {
        this.path = path;
        this.asJson = path.toString().matches("(?is).*\\.(jsonl?|ndjson)");
        if (path.equals(OutputFile.STANDARD_OUTPUT)) {
            throw Fault.request("--rejects needs a file");
        }
        try {
            for (Input input : inputs) {
                if (input.file() != null && Files.exists(path) && Files.isSameFile(path, input.file())) {
                    throw Fault.request("--rejects would replace " + input.name() + ", which is to be read");
                }
            }
            file = new OutputFile(path);
            out = new BufferedWriter(new OutputStreamWriter(file.stream(), UTF_8));
            out.write(asJson ? "" : String.join(",", FIELDS) + "\n");
        } catch (IOException e) {
            throw Fault.io("write", path, e);
        }
    }

    @Override
    public void add(Reject reject) {
        first = count++ == 0 ? reject.message() : first;
        try {
            out.write(asJson ? json(reject) : csv(reject));
            out.write('\n');
        } catch (IOException e) {
            throw Fault.io("write", path, e);
        }
    }

    @Override
    public void finish() {
        try {
            out.flush();
            file.publish();
        } catch (IOException e) {
            throw Fault.io("write", path, e);
        }
    }

    public long count() {
        return count;
    }

    /** Where the first was, and why. */
    public String first() {
        return first;
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw Fault.io("write", path, e);
        }
    }

    private static String csv(Reject reject) {
        return Stream.of(
                        reject.origin().file(),
                        Long.toString(reject.position()),
                        reject.column(),
                        reject.cause(),
                        reject.row())
                .map(field -> (Formulas.ESCAPE.escapes(field) ? "\"'" : "\"") + field.replace("\"", "\"\"") + '"')
                .collect(joining(","));
    }

    private static String json(Reject reject) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            json.writeStartObject();
            json.writeStringField("file", reject.origin().file());
            json.writeNumberField("line", reject.position());
            json.writeStringField("column", reject.column());
            json.writeStringField("cause", reject.cause());
            json.writeStringField("row", reject.row());
            json.writeEndObject();
        }
        return text.toString();
    }
}
