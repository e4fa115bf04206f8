package dev.varve.daemon.custom;

import dev.varve.Query;
import dev.varve.RowCursor;
import dev.varve.engine.Internals;
import dev.varve.pipeline.Cursors;
import dev.varve.pipeline.Interleaving;
import dev.varve.query.Answer;
import dev.varve.request.RequestCodec;
import dev.varve.spi.AggregationCall;
import dev.varve.spi.Result;
import dev.varve.vector.Column;
import java.time.ZoneId;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One request, from its parts through its aggregation and any that this defers to. */
record Evaluation(Sources sources, Map<?, ?> request) {
    private static final int MOST_DEFERRALS = 64;

    /** Some data, and the function that waits for it. */
    private record Step(
            Supplier<Map<String, Object>> arguments,
            Supplier<List<Answer>> parts,
            Function<AggregationCall, Result> function)
            implements Result {}

    Answer concatenate(String api) {
        Map<String, Object> unused = checked(api, request);
        List<Answer> parts = sources.parts(api, request);
        List<String> layouts = parts.stream()
                .map(part -> Column.describe(part.columns()))
                .distinct()
                .toList();
        if (layouts.size() > 1) {
            parts.forEach(Answer::close);
            throw new FunctionFailed(
                    api,
                    new IllegalStateException("its results cannot be concatenated, since one has " + layouts.get(0)
                            + " and another " + layouts.get(1)));
        }
        return Answer.of(parts.get(0).columns(), zone(), new Interleaving(Cursors.sortedBy(parts, List.of())));
    }

    /** Parts are let go of before a deferred call is made, since they take their daemons' turns. */
    Answer aggregate(String api, String name, Function<AggregationCall, Result> function) {
        Step step = step(api, request, function);
        for (int deferrals = 0; deferrals <= MOST_DEFERRALS; deferrals++) {
            try (Loans loans = new Loans()) {
                Map<String, Object> arguments = step.arguments().get();
                List<RowCursor> parts =
                        step.parts().get().stream().map(loans::cursor).toList();
                Result result = loans.run(name, step.function(), new Call(this, arguments, parts, loans));
                if (result instanceof BuiltTable table) {
                    return table.answer(name, zone());
                }
                if (!(result instanceof Step deferred)) {
                    throw FunctionFailed.foreign(name);
                }
                step = deferred;
            }
        }
        throw new FunctionFailed(
                name, new IllegalStateException("it has deferred more than " + MOST_DEFERRALS + " times"));
    }

    private Step step(String api, Map<?, ?> arguments, Function<AggregationCall, Result> function) {
        return new Step(() -> checked(api, arguments), () -> sources.parts(api, arguments), function);
    }

    private Map<String, Object> checked(String api, Map<?, ?> arguments) {
        if (!api.equals(ApiSpec.GET_DATA)) {
            return Arguments.read(sources.spec(api), arguments);
        }
        Map<String, Object> asGiven = new LinkedHashMap<>();
        arguments.forEach(
                (key, value) -> Optional.ofNullable(value).ifPresent(given -> asGiven.put(String.valueOf(key), given)));
        return Collections.unmodifiableMap(asGiven);
    }

    private Map<?, ?> onTheSameShards(Map<String, ?> arguments) {
        Map<Object, @Nullable Object> routed = new LinkedHashMap<>(arguments);
        if (Arguments.ROUTING.stream().noneMatch(arguments::containsKey)) {
            Arguments.ROUTING.forEach(key -> routed.put(key, request.get(key)));
        }
        return routed;
    }

    private ZoneId zone() {
        return Sources.period(request).outputZone();
    }

    private record Call(Evaluation evaluation, Map<String, Object> arguments, List<RowCursor> parts, Loans loans)
            implements AggregationCall {
        @Override
        public Result.Table table() {
            return loans.table();
        }

        @Override
        public Result defer(Query query, Function<AggregationCall, Result> resume) {
            Map<?, ?> routed = evaluation.onTheSameShards(RequestCodec.whole(Internals.ofQuery(query)));
            return new Step(() -> arguments, () -> List.of(evaluation.sources.getData(routed)), resume);
        }

        @Override
        public Result defer(String api, Map<String, ?> more, Function<AggregationCall, Result> resume) {
            return evaluation.step(api, evaluation.onTheSameShards(more), resume);
        }
    }
}
