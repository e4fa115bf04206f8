package dev.varve.daemon.custom;

import dev.varve.spi.AggregationCall;
import dev.varve.spi.ApiCall;
import dev.varve.spi.Extension;
import dev.varve.spi.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes what extensions register, and checks it. */
final class Registration implements Extension.Registry {
    private static final Pattern API = Pattern.compile("\\.([A-Za-z]\\w*)\\.[A-Za-z]\\w*");

    /** Varve's own routes and q functions start with these. */
    private static final List<String> RESERVED =
            List.of("kxi", "varve", "sm", "u", "publish", "ingest", "delete", "signals", "parameters", "subscribe");

    record Aggregation(String description, Function<AggregationCall, Result> function) {}

    final Map<String, Api> apis = new TreeMap<>();
    final Map<String, Aggregation> aggregations = new TreeMap<>();

    @Override
    public Extension.Api api(String name, String description, Function<ApiCall, Result> function) {
        if (!isApiName(name)) {
            throw new IllegalStateException(
                    "the API '" + name + "' must be named as .desk.spread is, and not start with any of " + RESERVED);
        }
        Api api = new Api(name, description, function);
        if (apis.putIfAbsent(name, api) != null) {
            throw new IllegalStateException("there are two APIs named " + name);
        }
        return api;
    }

    @Override
    public void aggregation(String name, String description, Function<AggregationCall, Result> function) {
        if (name.equals(ApiSpec.RAZE)
                || aggregations.putIfAbsent(name, new Aggregation(description, function)) != null) {
            throw new IllegalStateException("there are two aggregations named " + name);
        }
    }

    static boolean isApiName(String name) {
        Matcher parts = API.matcher(name);
        return parts.matches() && !RESERVED.contains(parts.group(1));
    }

    void requireAggregations() {
        for (Api api : apis.values()) {
            if (!api.aggregation.equals(ApiSpec.RAZE) && !aggregations.containsKey(api.aggregation)) {
                throw new IllegalStateException(
                        api.name + " is aggregated by " + api.aggregation + ", which is not registered");
            }
        }
    }

    static final class Api implements Extension.Api {
        final Function<ApiCall, Result> function;
        private final String name;
        private final String description;
        private final List<ApiSpec.Parameter> parameters = new ArrayList<>();
        private String aggregation = ApiSpec.RAZE;

        Api(String name, String description, Function<ApiCall, Result> function) {
            this.name = name;
            this.description = description;
            this.function = function;
        }

        @Override
        public Extension.Api required(String parameter, String type, String about) {
            return add(new ApiSpec.Parameter(parameter, BuiltTable.typeNamed(type), true, about));
        }

        @Override
        public Extension.Api optional(String parameter, String type, String about) {
            return add(new ApiSpec.Parameter(parameter, BuiltTable.typeNamed(type), false, about));
        }

        @Override
        public Extension.Api aggregatedBy(String named) {
            aggregation = named;
            return this;
        }

        ApiSpec spec() {
            return new ApiSpec(name, description, List.copyOf(parameters), aggregation);
        }

        private Api add(ApiSpec.Parameter parameter) {
            boolean taken = Arguments.ROUTING.contains(parameter.name())
                    || List.of("opts", "aggFn").contains(parameter.name())
                    || parameters.stream().anyMatch(other -> other.name().equals(parameter.name()))
                    || Arguments.COMMON.stream()
                            .anyMatch(common ->
                                    common.name().equals(parameter.name()) && common.type() != parameter.type());
            if (taken) {
                throw new IllegalStateException(
                        "the parameter '" + parameter.name() + "' of " + name + " has another meaning already");
            }
            parameters.add(parameter);
            return this;
        }
    }
}
