package dev.varve.daemon.custom;

import static java.util.Objects.requireNonNull;

import dev.varve.bus.custom.PlugIns;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.query.Answer;
import dev.varve.request.Request;
import dev.varve.spi.Extension;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.function.Function;

/** The functions of the jar that {@code KXI_CUSTOM_FILE} names. Thread-safe. */
public final class Extensions {
    private static final String VARIABLE = PlugIns.CUSTOM_FILE;

    private final Registration registered = new Registration();

    public Extensions(Map<String, String> environment) {
        String jar = environment.getOrDefault(VARIABLE, "");
        if (jar.isBlank()) {
            return;
        }
        List<ServiceLoader.Provider<Extension>> found = PlugIns.in(Path.of(jar), Extension.class, VARIABLE, true);
        try {
            found.forEach(provider -> provider.get().register(registered));
            registered.requireAggregations();
        } catch (Exception | ServiceConfigurationError | LinkageError e) {
            throw new Fault(Fault.Kind.REQUEST, VARIABLE + ": " + jar + " cannot be used: " + e.getMessage(), e);
        }
    }

    /** Whether a custom API could be called this. */
    public static boolean isApiName(String name) {
        return Registration.isApiName(name);
    }

    public List<ApiSpec> specs() {
        return registered.apis.values().stream().map(Registration.Api::spec).toList();
    }

    /** Each one's description, by its name. */
    public Map<String, String> aggregations() {
        Map<String, String> all = new LinkedHashMap<>(Map.of(ApiSpec.RAZE, "Concatenates the daemons' results."));
        registered.aggregations.forEach((name, aggregation) -> all.put(name, aggregation.description()));
        return all;
    }

    /** Answers a client. {@code aggFn} names the aggregation to use in place of the API's own. */
    public Answer evaluate(String api, Map<?, ?> arguments, Optional<String> aggFn, Sources sources) {
        if (api.equals(ApiSpec.GET_DATA) && aggFn.isEmpty()) {
            return sources.getData(arguments);
        }
        String name = aggFn.orElseGet(() -> sources.spec(api).aggregation());
        Evaluation evaluation = new Evaluation(sources, arguments);
        if (name.equals(ApiSpec.RAZE)) {
            return evaluation.concatenate(api);
        }
        Registration.Aggregation aggregation = registered.aggregations.get(name);
        if (aggregation == null) {
            throw Fault.request("there is no aggregation " + Visible.excerpt(name) + " in this process's " + VARIABLE
                    + "; " + Spelling.hint(name, aggregations().keySet()));
        }
        return evaluation.aggregate(api, name, aggregation.function());
    }

    /** Runs one of the {@link #specs} on this daemon. */
    public Answer call(
            ApiSpec api, Map<?, ?> arguments, Map<String, String> labels, Function<Request, Answer> queries) {
        try (Loans loans = new Loans()) {
            return new LocalCall(Arguments.read(api, arguments), labels, queries, loans)
                    .run(api.name(), requireNonNull(registered.apis.get(api.name())).function);
        }
    }
}
