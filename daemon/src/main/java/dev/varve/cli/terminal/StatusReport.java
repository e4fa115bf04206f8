package dev.varve.cli.terminal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.varve.Status;
import dev.varve.Status.TableStatus;
import dev.varve.Status.TierStatus;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** What a database holds, for people and for scripts. */
public final class StatusReport {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSS", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private StatusReport() {}

    /** One line, without its end. */
    public static String summary(Status status) {
        return status.tiers().stream()
                .map(tier -> Amounts.counted(tier.rows(), "row") + " in " + tier.name())
                .collect(joining(", "));
    }

    public static String tiers(Status status) {
        Grid grid = new Grid("tier", "rows", "size", "partitions");
        for (TierStatus tier : status.tiers()) {
            grid.add(
                    tier.name(),
                    Amounts.grouped(tier.rows()),
                    Amounts.size(tier.bytes()),
                    Amounts.grouped(tier.partitions()));
        }
        return grid.toString();
    }

    public static String tables(Status status) {
        Grid grid = new Grid("table", "rows", "dates", "earliest", "latest");
        for (TableStatus table : status.tables()) {
            grid.add(
                    table.name(),
                    Amounts.grouped(table.rows()),
                    Amounts.grouped(table.dates()),
                    table.earliest().map(TIME::format).orElse(""),
                    table.latest().map(TIME::format).orElse(""));
        }
        return grid.toString();
    }

    /** One line. Scripts depend on these keys. */
    public static String json(Status status) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            json.writeStartObject();
            json.writeArrayFieldStart("tiers");
            for (TierStatus tier : status.tiers()) {
                write(tier, json);
            }
            json.writeEndArray();
            json.writeArrayFieldStart("tables");
            for (TableStatus table : status.tables()) {
                write(table, json);
            }
            json.writeEndArray();
            json.writeArrayFieldStart("warnings");
            for (String warning : status.warnings()) {
                json.writeString(warning);
            }
            json.writeEndArray();
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text + "\n";
    }

    private static void write(TierStatus tier, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("name", tier.name());
        json.writeNumberField("rows", tier.rows());
        json.writeNumberField("bytes", tier.bytes());
        json.writeNumberField("partitions", tier.partitions());
        json.writeEndObject();
    }

    private static void write(TableStatus table, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("name", table.name());
        json.writeNumberField("rows", table.rows());
        json.writeNumberField("dates", table.dates());
        json.writeStringField("earliest", table.earliest().map(TIME::format).orElse(null));
        json.writeStringField("latest", table.latest().map(TIME::format).orElse(null));
        json.writeEndObject();
    }
}
