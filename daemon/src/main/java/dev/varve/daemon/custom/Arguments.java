package dev.varve.daemon.custom;

import dev.varve.arrow.Misfit;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.ValueText;
import dev.varve.formats.text.Visible;
import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.value.JavaValues;
import dev.varve.vector.VecBuilder;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the arguments of a custom API, so that its function gets the same objects over HTTP as over q IPC. */
final class Arguments {
    /** Any API may be given these, since they route it. */
    static final List<ApiSpec.Parameter> COMMON = List.of(
            new ApiSpec.Parameter("table", ColumnType.SYMBOL, false, ""),
            new ApiSpec.Parameter("startTS", ColumnType.TIMESTAMP, false, ""),
            new ApiSpec.Parameter("endTS", ColumnType.TIMESTAMP, false, ""),
            new ApiSpec.Parameter("inputTZ", ColumnType.SYMBOL, false, ""),
            new ApiSpec.Parameter("outputTZ", ColumnType.SYMBOL, false, ""));

    /** These never reach the function. */
    static final List<String> ROUTING = List.of("labels", "scope");

    private Arguments() {}

    static Map<String, Object> read(ApiSpec api, Map<?, ?> given) {
        Map<String, ApiSpec.Parameter> parameters = new LinkedHashMap<>();
        Stream.concat(COMMON.stream(), api.parameters().stream()).forEach(known -> parameters.put(known.name(), known));
        for (Object key : given.keySet()) {
            if (!parameters.containsKey(String.valueOf(key)) && !ROUTING.contains(String.valueOf(key))) {
                throw Fault.request(api.name() + " has no parameter " + Visible.excerpt(String.valueOf(key)) + "; "
                        + Spelling.hint(String.valueOf(key), parameters.keySet()));
            }
        }
        ZoneId zone = Sources.period(given).inputZone();
        Map<String, Object> arguments = new LinkedHashMap<>();
        parameters.forEach((name, parameter) -> {
            Object value = read(api, parameter, given.get(name), zone);
            if (value != null) {
                arguments.put(name, value);
            } else if (parameter.required()) {
                throw Fault.request(api.name() + " needs the argument '" + name + "', of type "
                        + parameter.type().qName());
            }
        });
        return Collections.unmodifiableMap(arguments);
    }

    /** A mixed value is passed as it came. Any other is stored and read back, which holds it to its type's rules. */
    private static @Nullable Object read(
            ApiSpec api, ApiSpec.Parameter parameter, @Nullable Object value, ZoneId zone) {
        ColumnType type = parameter.type();
        if (value == null || type == ColumnType.MIXED) {
            return value;
        }
        try (Arena arena = new Arena()) {
            VecBuilder stored = VecBuilder.of(type, arena);
            new JavaValues(arena).append(parsed(value, type, zone), type, stored);
            return JavaValues.read(stored.build(), 0);
        } catch (Misfit | IllegalArgumentException | ArithmeticException e) {
            throw Fault.request("the argument '" + parameter.name() + "' of " + api.name() + " is "
                    + JavaValues.describe(value) + ", and must be of type " + type.qName());
        }
    }

    /** JSON has only text and exact numbers, and a scalar stands for a list of one. */
    private static @Nullable Object parsed(@Nullable Object value, ColumnType type, ZoneId zone) {
        if (value != null && type.layout() == Layout.LIST) {
            return (value instanceof List<?> items ? items : List.of(value))
                    .stream().map(item -> parsed(item, type.element(), zone)).toList();
        }
        if (value instanceof LocalDateTime local) {
            return local.atZone(zone);
        }
        if (value instanceof BigDecimal number && type.isFloating()) {
            return type == ColumnType.REAL ? (Object) number.floatValue() : (Object) number.doubleValue();
        }
        if (value instanceof BigDecimal number && type.isInteger()) {
            return number.longValueExact();
        }
        if (!(value instanceof String text) || type.isText()) {
            return value;
        }
        if (text.isEmpty()) {
            return null;
        }
        if (type.isInstant() || type.isDuration()) {
            return ValueText.parseTime(type, text, zone);
        }
        return switch (type) {
            case GUID -> UUID.fromString(text);
            case BYTES -> HexFormat.of().parseHex(text.replaceFirst("^0x", ""));
            default -> parsed(new BigDecimal(text), type, zone);
        };
    }
}
