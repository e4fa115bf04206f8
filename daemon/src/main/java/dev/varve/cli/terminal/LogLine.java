package dev.varve.cli.terminal;

import static java.util.stream.Collectors.joining;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import dev.varve.daemon.service.JsonText;
import dev.varve.formats.text.Visible;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.slf4j.event.KeyValuePair;

/**
 * The forms of a line in the log. None has a line break, whatever text a client has sent, but for a stack trace after
 * it.
 */
enum LogLine {
    /** For a command's standard error. */
    BRIEF,
    /** Pairs of key=value. */
    TEXT,
    JSON;

    private static final Pattern BARE = Pattern.compile("[\\w.:/+-]+");

    String of(ILoggingEvent event, String instance) {
        Map<String, Object> pairs = new LinkedHashMap<>();
        Objects.requireNonNullElse(event.getKeyValuePairs(), List.<KeyValuePair>of())
                .forEach(pair -> pairs.put(pair.key, pair.value));
        String level = event.getLevel().toString().toLowerCase(Locale.ROOT);
        if (this == BRIEF) {
            return "varve: " + (event.getLevel().equals(Level.WARN) ? "warning" : level) + ": "
                    + event.getFormattedMessage() + text(pairs);
        }
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("time", event.getInstant().truncatedTo(ChronoUnit.MILLIS).toString());
        fields.put("level", level);
        fields.put("instance", instance);
        fields.put("logger", event.getLoggerName());
        fields.put("message", event.getFormattedMessage());
        fields.putAll(pairs);
        fields.put(
                "trace",
                event.getThrowableProxy() == null ? "" : ThrowableProxyUtil.asString(event.getThrowableProxy()));
        fields.values().removeIf(""::equals);
        return this == JSON ? JsonText.of(fields) : text(fields);
    }

    private static String text(Map<String, Object> fields) {
        return fields.entrySet().stream()
                .map(field -> {
                    String value = String.valueOf(field.getValue());
                    return field.getKey() + "="
                            + (BARE.matcher(value).matches()
                                    ? value
                                    : '"'
                                            + Visible.escape(
                                                    value.replace("\\", "\\\\").replace("\"", "\\\""))
                                            + '"');
                })
                .collect(joining(" "));
    }
}
