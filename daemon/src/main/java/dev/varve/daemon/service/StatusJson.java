package dev.varve.daemon.service;

import static dev.varve.daemon.service.Members.object;

import dev.varve.Status;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A database's status as JSON has it. Scripts depend on these keys. */
public final class StatusJson {
    public static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSS", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private StatusJson() {}

    public static Map<String, @Nullable Object> of(Status status) {
        return object(
                "tiers",
                status.tiers().stream()
                        .map(tier -> object(
                                "name",
                                tier.name(),
                                "rows",
                                tier.rows(),
                                "bytes",
                                tier.bytes(),
                                "partitions",
                                tier.partitions()))
                        .toList(),
                "tables",
                status.tables().stream()
                        .map(table -> object(
                                "name",
                                table.name(),
                                "rows",
                                table.rows(),
                                "dates",
                                table.dates(),
                                "earliest",
                                table.earliest().orElse(null),
                                "latest",
                                table.latest().orElse(null)))
                        .toList(),
                "warnings",
                status.warnings());
    }
}
