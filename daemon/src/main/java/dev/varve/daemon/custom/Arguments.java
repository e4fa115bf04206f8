package dev.varve.daemon.custom;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.type.ColumnType;
import dev.varve.value.LooseValues;
import java.time.ZoneId;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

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
            Object value = parameter.type() == ColumnType.MIXED
                    ? given.get(name)
                    : LooseValues.read(
                            given.get(name), parameter.type(), zone, "the argument '" + name + "' of " + api.name());
            if (value != null) {
                arguments.put(name, value);
            } else if (parameter.required()) {
                throw Fault.request(api.name() + " needs the argument '" + name + "', of type "
                        + parameter.type().qName());
            }
        });
        return Collections.unmodifiableMap(arguments);
    }
}
