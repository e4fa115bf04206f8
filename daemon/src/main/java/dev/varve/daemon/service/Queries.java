package dev.varve.daemon.service;

import dev.varve.daemon.custom.ApiSpec;
import dev.varve.daemon.custom.Extensions;
import dev.varve.daemon.custom.Sources;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.query.Answer;
import dev.varve.value.JavaValues;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers clients' queries, a few at a time, each within its time and for as long as its client stays. Thread-safe. */
public final class Queries {
    private static final String AGG_FN = "aggFn";

    /** Where a process's queries go. */
    public interface Reach {
        /** Runs an evaluation, and runs it again if that might mend a failure. */
        Answer answer(Function<Sources, Answer> evaluation, Watch watch);
    }

    public interface Use<A, T> {
        T apply(A argument) throws IOException;
    }

    private final Reach reach;
    private final Extensions extensions;
    private final Bounds bounds;
    private final Meters meters;
    private final Semaphore turns;
    private volatile boolean stopping;

    public Queries(Reach reach, Extensions extensions, Bounds bounds, Meters meters) {
        this.reach = reach;
        this.extensions = extensions;
        this.bounds = bounds;
        this.meters = meters;
        this.turns = new Semaphore(bounds.queries(), true);
        meters.gauge("varve.queries.running", () -> bounds.queries() - turns.availablePermits());
    }

    /**
     * Runs {@code getData} or a custom API.
     *
     * @param options may shorten the {@code timeout}, and name an {@code aggFn}, as the arguments may too
     * @param hasLeft whether the client has; it is asked a few times a second, by one thread at a time
     */
    public <T> T run(String api, Map<?, ?> arguments, Map<?, ?> options, BooleanSupplier hasLeft, Use<Answer, T> use)
            throws IOException {
        Map<?, ?> rest = new LinkedHashMap<>(arguments);
        Optional<String> aggFn = Stream.of(rest.remove(AGG_FN), options.get(AGG_FN))
                .filter(name -> name != null && !name.equals(""))
                .map(String::valueOf)
                .findFirst();
        return inTurn(timeout(options.get("timeout")), hasLeft, watch -> {
            try (Answer answer = reach.answer(sources -> extensions.evaluate(api, rest, aggFn, sources), watch)) {
                return use.apply(answer);
            }
        });
    }

    /** Does some work as one of the queries that may run at once. */
    public <T> T inTurn(Duration timeout, BooleanSupplier hasLeft, Use<Watch, T> work) throws IOException {
        Watch watch = new Watch(timeout, hasLeft, () -> stopping);
        boolean answered = false;
        try {
            awaitTurn(watch);
            try {
                T result = work.apply(watch);
                answered = true;
                return result;
            } finally {
                turns.release();
            }
        } finally {
            meters.query(answered, watch.elapsed());
        }
    }

    /** Ends those that are running. */
    public void stop() {
        stopping = true;
    }

    /** That which a query has, if it asks for so many milliseconds. */
    public Duration timeout(@Nullable Object millis) {
        if (millis == null) {
            return bounds.queryTimeout();
        }
        if (!millis.toString().matches("[1-9]\\d{0,17}(\\.\\d{1,17})?(E\\+?\\d)?")) {
            throw Fault.request("timeout must be a number of milliseconds, and is " + JavaValues.describe(millis));
        }
        return Duration.ofMillis(
                (long) Math.min((double) bounds.queryTimeout().toMillis(), Double.parseDouble(millis.toString())));
    }

    /** The custom API of a name, among some. */
    public static ApiSpec spec(String api, List<ApiSpec> known) {
        return known.stream()
                .filter(spec -> spec.name().equals(api))
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        Refusal.NOT_FOUND,
                        "there is no API " + Visible.excerpt(api) + "; "
                                + Spelling.hint(
                                        api,
                                        Stream.concat(Meta.BUILT_IN.stream(), known.stream())
                                                .map(ApiSpec::name)
                                                .toList())));
    }

    private void awaitTurn(Watch watch) {
        try {
            while (!turns.tryAcquire(Watch.LOOK_EVERY.toMillis(), TimeUnit.MILLISECONDS)) {
                watch.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Refusal.stopping();
        }
    }
}
