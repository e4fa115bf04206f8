package dev.varve.daemon.service;

import dev.varve.Status;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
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

    /** Names and values in turn, which keep their order. */
    public static Map<String, @Nullable Object> object(@Nullable Object... members) {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        for (int i = 0; i < members.length; i += 2) {
            object.put(String.valueOf(members[i]), members[i + 1]);
        }
        return object;
    }
}
