package dev.varve.event;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/**
 * One step in the life of an operation.
 *
 * @param table empty if the operation is not on one table
 * @param cause empty unless it has failed
 */
public record Happening(
        UUID id,
        Kind kind,
        String table,
        Stage stage,
        Instant time,
        Duration elapsed,
        int percent,
        int warnings,
        String cause) {
    public enum Kind {
        RECOVERY,
        EOI,
        EOD,
        MIGRATION,
        LOAD,
        IMPORT,
        DELETE,
        SNAPSHOT
    }

    public enum Stage {
        STARTED,
        PROGRESS,
        COMPLETED,
        FAILED
    }

    /** At the pace so far. */
    public Optional<Duration> timeLeft() {
        return stage == Stage.PROGRESS
                ? Optional.of(elapsed.multipliedBy(100 - percent).dividedBy(percent))
                : Optional.empty();
    }

    /** As logs and the daemon give them, without those that do not apply. */
    public Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("event", kind.name().toLowerCase(Locale.ROOT));
        fields.put("id", id.toString());
        fields.put("stage", stage.name().toLowerCase(Locale.ROOT));
        fields.put("table", table);
        fields.put("percent", percent);
        fields.put("elapsedMs", elapsed.toMillis());
        timeLeft().ifPresent(left -> fields.put("leftMs", left.toMillis()));
        fields.put("warnings", warnings);
        fields.put("cause", cause);
        fields.values().removeIf(""::equals);
        return fields;
    }
}
