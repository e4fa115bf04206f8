package dev.varve.request;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.ValueText;
import dev.varve.request.Criterion.Operator;
import dev.varve.type.ColumnType;
import dev.varve.value.JavaValues;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a request from the JSON arguments of KX's {@code getData}. */
public final class GetData {
    private static final List<String> KEYS = List.of(
            "table",
            "startTS",
            "endTS",
            "inputTZ",
            "outputTZ",
            "filter",
            "groupBy",
            "agg",
            "sortCols",
            "limit",
            "fill",
            "temporality",
            "bucket");

    private static final Pattern WIDTH = Pattern.compile("(\\d{1,9}) ?([a-zA-Z]{1,2})");
    private static final Map<String, Duration> UNITS = Map.of(
            "ns", Duration.ofNanos(1),
            "us", Duration.ofNanos(1000),
            "ms", Duration.ofMillis(1),
            "s", Duration.ofSeconds(1),
            "m", Duration.ofMinutes(1),
            "h", Duration.ofHours(1),
            "d", Duration.ofDays(1),
            "D", Duration.ofDays(1));

    private GetData() {}

    public static Request parse(String json) {
        return of(members(json));
    }

    public static boolean isKey(String name) {
        return KEYS.contains(name);
    }

    /** Numbers are exact, and arrays are lists. */
    public static Map<?, ?> members(String json) {
        if (JsonValues.read(json) instanceof Map<?, ?> members) {
            return members;
        }
        throw Fault.request("a request is a JSON object, such as {\"table\": \"name\"}");
    }

    /** Times and widths may also be Java's own. */
    public static Request of(Map<?, ?> members) {
        members.keySet().stream()
                .map(String::valueOf)
                .filter(key -> !KEYS.contains(key))
                .findFirst()
                .ifPresent(key -> {
                    throw Fault.request("a request has no key '" + key + "'; " + Spelling.hint(key, KEYS));
                });
        if (members.get("table") == null) {
            throw Fault.request("the request needs a \"table\"");
        }
        Request.Draft request = new Request.Draft(text("table", members.get("table")));
        members.forEach((key, value) -> {
            if (value != null && !value.equals("") && !value.equals(List.of())) {
                set(request, String.valueOf(key), value);
            }
        });
        return request.build();
    }

    private static void set(Request.Draft request, String key, Object value) {
        switch (key) {
            case "startTS" -> request.start(value instanceof Temporal ? value : text(key, value));
            case "endTS" -> request.end(value instanceof Temporal ? value : text(key, value));
            case "inputTZ" -> request.inputZone(zone(key, text(key, value)));
            case "outputTZ" -> request.outputZone(zone(key, text(key, value)));
            case "filter" -> filters(value).forEach(request::filter);
            case "groupBy" -> request.groupBy(names(key, value));
            case "sortCols" -> request.sortBy(names(key, value));
            case "agg" -> items(value).forEach(item -> request.output(output(item)));
            case "limit" -> request.limit(limit(value));
            case "bucket" -> request.bucket(value instanceof Duration width ? width : width(text(key, value)));
            case "fill" ->
                request.fill(
                        choice(key, value, "zero", "forward").equals("zero")
                                ? Request.Fill.ZERO
                                : Request.Fill.FORWARD);
            case "temporality" -> {
                if (choice(key, value, "snapshot", "continuous", "slice").equals("slice")) {
                    request.slice();
                }
            }
            default -> {}
        }
    }

    /** One filter may stand where a list of them belongs. */
    private static List<Criterion> filters(Object value) {
        List<?> items = items(value);
        return !items.isEmpty() && items.get(0) instanceof String
                ? List.of(criterion(value))
                : items.stream().map(GetData::criterion).toList();
    }

    private static Criterion criterion(@Nullable Object value) {
        if (!(value instanceof List<?> parts) || parts.isEmpty() || !(parts.get(0) instanceof String name)) {
            throw wrong("a filter", value, "[operator, column, value]");
        }
        List<?> rest = parts.subList(1, parts.size());
        if ((name.equals("and") || name.equals("or")) && !rest.isEmpty()) {
            List<Criterion> nested = rest.stream().map(GetData::criterion).toList();
            return name.equals("and") ? new Criterion.And(nested) : new Criterion.Or(nested);
        }
        if (name.equals("not") && rest.size() == 1) {
            return new Criterion.Not(criterion(rest.get(0)));
        }
        Operator operator = Arrays.stream(Operator.values())
                .filter(known -> known.symbol().equals(name))
                .findFirst()
                .orElseThrow(() -> wrong(
                        "a filter",
                        value,
                        "[op, column, value] with one of = <> < > <= >= in within like, or [\"and\", f, g],"
                                + " [\"or\", f, g] or [\"not\", f]"));
        if (rest.size() != 2 || !(rest.get(0) instanceof String column)) {
            throw wrong("a filter", value, "[\"" + name + "\", column, value]");
        }
        return new Criterion.Comparison(operator, column, new ArrayList<>(items(rest.get(1))));
    }

    private static Request.Output output(@Nullable Object item) {
        List<?> parts = items(item);
        if (parts.isEmpty() || parts.size() > 3) {
            throw wrong("each of agg", item, "a column, [name, column] or [name, function, column]");
        }
        String function = parts.size() == 3 ? text("a function in agg", parts.get(1)) : null;
        Object columns = parts.get(parts.size() - 1);
        return new Request.Output(
                text("a name in agg", parts.get(0)),
                function,
                function == null ? List.of(text("a column in agg", columns)) : names("a column in agg", columns));
    }

    private static long limit(Object value) {
        try {
            return new BigDecimal(value.toString()).longValueExact();
        } catch (ArithmeticException | NumberFormatException e) {
            throw wrong("limit", value, "a whole number; a negative one takes the last rows");
        }
    }

    private static Duration width(String text) {
        Matcher counted = WIDTH.matcher(text);
        Duration unit = counted.matches() ? UNITS.get(counted.group(2)) : null;
        try {
            return unit != null
                    ? unit.multipliedBy(Long.parseLong(counted.group(1)))
                    : Duration.ofNanos(ValueText.parseTime(ColumnType.TIMESPAN, text, ZoneOffset.UTC));
        } catch (IllegalArgumentException e) {
            throw wrong("bucket", text, "a number and one of ns us ms s m h d, such as 5m, or a timespan");
        }
    }

    private static ZoneId zone(String key, String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException e) {
            throw wrong(key, name, "a time zone, such as America/New_York or UTC");
        }
    }

    private static String choice(String key, Object value, String... choices) {
        String given = text(key, value);
        if (!Arrays.asList(choices).contains(given)) {
            throw wrong(key, value, String.join(" or ", choices));
        }
        return given;
    }

    private static List<String> names(String what, @Nullable Object value) {
        return items(value).stream().map(item -> text(what, item)).toList();
    }

    /** A scalar stands for a list of one. */
    private static List<?> items(@Nullable Object value) {
        return value instanceof List<?> list ? list : Collections.singletonList(value);
    }

    private static String text(String what, @Nullable Object value) {
        if (value instanceof String text) {
            return text;
        }
        throw wrong(what, value, "a string");
    }

    private static Fault wrong(String what, @Nullable Object value, String wanted) {
        return Fault.request(what + " must be " + wanted + ", and is " + JavaValues.describe(value));
    }
}
