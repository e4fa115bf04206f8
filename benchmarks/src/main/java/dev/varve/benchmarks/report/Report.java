package dev.varve.benchmarks.report;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The outcome of a run in which all answers agreed.
 *
 * @param facts the machine, the versions and the settings
 */
public record Report(List<Table> tables, Map<String, String> facts) {
    public String toMarkdown() {
        return tables.stream().map(table -> table.toMarkdown() + "\n").collect(joining())
                + facts.entrySet().stream()
                        .map(fact -> "- " + fact.getKey() + ": " + fact.getValue() + "\n")
                        .collect(joining());
    }

    public void writeTo(Path folder) throws IOException {
        Files.createDirectories(folder);
        Files.writeString(folder.resolve("report.md"), toMarkdown());
        Files.writeString(folder.resolve("report.json"), toJson());
        Files.writeString(folder.resolve("chart.svg"), Chart.of(tables));
    }

    String toJson() throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
            json.writeStartObject();
            for (Map.Entry<String, String> fact : facts.entrySet()) {
                json.writeStringField(fact.getKey(), fact.getValue());
            }
            json.writeArrayFieldStart("figures");
            for (Table table : tables) {
                for (Figure figure : table.figures()) {
                    write(table, figure, json);
                }
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        return text + "\n";
    }

    private static void write(Table table, Figure figure, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("table", table.title());
        json.writeStringField("work", figure.work());
        json.writeStringField(
                "unit", figure.unit().name().toLowerCase(Locale.ROOT).replace('_', ' '));
        json.writeObjectFieldStart("values");
        for (String column : table.columns()) {
            if (figure.value(column).isPresent()) {
                json.writeNumberField(column, figure.value(column).getAsDouble());
            }
        }
        json.writeEndObject();
        if (figure.ratio().isPresent()) {
            json.writeNumberField("ratio", figure.ratio().getAsDouble());
        }
        if (!figure.target().isEmpty()) {
            json.writeStringField("target", figure.target());
            json.writeStringField("result", figure.result());
        }
        json.writeEndObject();
    }
}
