package dev.varve.request;

import static java.util.Objects.requireNonNull;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.fault.Fault;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request as arguments for {@link GetData#of}, and those in bytes. A literal keeps its kind, since text is
 * not always read as the value that it spells.
 *
 * <pre>
 * value = "null" | "list" | list(value) | "map" | list(key | value) | the name of a literal's kind | its text
 * </pre>
 */
public final class RequestCodec {
    private static final Map<String, Function<String, Object>> KINDS = Map.ofEntries(
            Map.entry("String", text -> text),
            Map.entry("Boolean", Boolean::valueOf),
            Map.entry("Float", Float::valueOf),
            Map.entry("Double", Double::valueOf),
            Map.entry("BigDecimal", BigDecimal::new),
            Map.entry("UUID", UUID::fromString),
            Map.entry("byte[]", HexFormat.of()::parseHex),
            Map.entry("Instant", Instant::parse),
            Map.entry("LocalDateTime", LocalDateTime::parse),
            Map.entry("LocalDate", LocalDate::parse),
            Map.entry("YearMonth", YearMonth::parse),
            Map.entry("LocalTime", LocalTime::parse),
            Map.entry("Duration", Duration::parse));

    private static final int DEEPEST = 2 * Criterion.DEEPEST;

    private RequestCodec() {}

    /** Only what says which rows it names. */
    public static Map<String, Object> of(Request request) {
        Map<String, Object> members = new LinkedHashMap<>(Map.of("table", request.table()));
        Optional.ofNullable(request.start()).ifPresent(start -> members.put("startTS", start));
        Optional.ofNullable(request.end()).ifPresent(end -> members.put("endTS", end));
        members.put("inputTZ", request.inputZone().getId());
        members.put("temporality", request.slice() ? "slice" : "snapshot");
        members.put("filter", request.filters().stream().map(RequestCodec::of).toList());
        return members;
    }

    public static Map<String, Object> whole(Request request) {
        Map<String, Object> members = of(request);
        members.put("outputTZ", request.outputZone().getId());
        members.put("groupBy", request.groupBy());
        members.put("agg", request.outputs().stream().map(RequestCodec::of).toList());
        members.put("sortCols", request.sortCols());
        request.limit().ifPresent(limit -> members.put("limit", limit));
        Optional.ofNullable(request.bucket()).ifPresent(width -> members.put("bucket", width));
        if (request.fill() != Request.Fill.NONE) {
            members.put("fill", request.fill().name().toLowerCase(Locale.ROOT));
        }
        return members;
    }

    public static void encode(@Nullable Object value, Encoder out) {
        if (value == null) {
            out.text("null");
        } else if (value instanceof List<?> items) {
            out.text("list").list(items, item -> encode(item, out));
        } else if (value instanceof Map<?, ?> members) {
            out.text("map").list(members.keySet(), key -> encode(members.get(key), out.text(String.valueOf(key))));
        } else if (value instanceof ZonedDateTime || value instanceof OffsetDateTime) {
            encode(Instant.from((Temporal) value), out);
        } else {
            String kind = value.getClass().getSimpleName();
            out.text(KINDS.containsKey(kind) ? kind : value instanceof Number ? "BigDecimal" : "String");
            out.text(value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value.toString());
        }
    }

    public static @Nullable Object decode(Decoder in) {
        return decode(in, DEEPEST);
    }

    private static @Nullable Object decode(Decoder in, int depth) {
        if (depth == 0) {
            throw Fault.request("the request is nested more than " + DEEPEST + " deep");
        }
        String kind = in.text();
        return switch (kind) {
            case "null" -> null;
            case "list" -> in.list(() -> decode(in, depth - 1));
            case "map" -> {
                Map<String, @Nullable Object> members = new LinkedHashMap<>();
                for (int left = in.int32(); left > 0; left--) {
                    members.put(in.text(), decode(in, depth - 1));
                }
                yield members;
            }
            default -> requireNonNull(KINDS.get(kind)).apply(in.text());
        };
    }

    private static List<?> of(Request.Output output) {
        return output.function() == null
                ? List.of(output.name(), output.columns().get(0))
                : List.of(output.name(), output.function(), output.columns());
    }

    private static List<?> of(Criterion criterion) {
        if (criterion instanceof Criterion.Comparison comparison) {
            return List.of(comparison.operator().symbol(), comparison.column(), comparison.values());
        }
        if (criterion instanceof Criterion.Not not) {
            return List.of("not", of(not.part()));
        }
        return criterion instanceof Criterion.And and
                ? joined("and", and.parts())
                : joined("or", ((Criterion.Or) criterion).parts());
    }

    private static List<?> joined(String word, List<Criterion> parts) {
        return Stream.<Object>concat(Stream.of(word), parts.stream().map(RequestCodec::of))
                .toList();
    }
}
