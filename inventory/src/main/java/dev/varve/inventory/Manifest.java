package dev.varve.inventory;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.StoredTable;
import dev.varve.catalog.Version;
import dev.varve.disk.Envelope;
import dev.varve.segment.Summary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HexFormat;

/** Writes {@code objects.json}: every object of an inventory, with its checksum and statistics. */
final class Manifest {
    private Manifest() {}

    static byte[] of(Inventory inventory) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Version catalog = inventory.catalog();
        try (JsonGenerator json = new JsonFactory().createGenerator(bytes).useDefaultPrettyPrinter()) {
            json.writeStartObject();
            json.writeNumberField("format", Envelope.FORMAT_VERSION);
            json.writeStringField("database", catalog.database().toString());
            json.writeNumberField("epoch", inventory.epoch());
            json.writeNumberField("version", catalog.number());
            json.writeStringField("tier", inventory.tier());
            json.writeArrayFieldStart("objects");
            for (StoredSegment segment : catalog.segments().toList()) {
                write(segment, inventory, json);
            }
            json.writeEndArray();
            json.writeEndObject();
            json.writeRaw('\n');
        }
        return bytes.toByteArray();
    }

    private static void write(StoredSegment segment, Inventory inventory, JsonGenerator json) throws IOException {
        StoredTable table = requireNonNull(
                inventory.catalog().tables().get(segment.partition().table()));
        Duration unit = Duration.ofNanos(table.columns().stream()
                .filter(column -> column.id() == table.timeColumn())
                .findFirst()
                .orElseThrow()
                .type()
                .unitNanos());
        Summary summary = segment.summary();
        json.writeStartObject();
        json.writeStringField(
                "key",
                (inventory.prefix().isEmpty() ? "" : inventory.prefix() + "/")
                        + segment.place().path());
        json.writeNumberField("size", summary.bytes());
        json.writeStringField("crc32c", HexFormat.of().toHexDigits(summary.objectChecksum()));
        json.writeStringField("table", table.name());
        json.writeStringField(
                "date", LocalDate.ofEpochDay(segment.partition().date()).toString());
        json.writeNumberField("rows", summary.rows());
        json.writeStringField(
                "minTime",
                Instant.EPOCH.plus(unit.multipliedBy(summary.minTime())).toString());
        json.writeStringField(
                "maxTime",
                Instant.EPOCH.plus(unit.multipliedBy(summary.maxTime())).toString());
        json.writeEndObject();
    }
}
