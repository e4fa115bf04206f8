package dev.varve.daemon.service;

import dev.varve.assembly.AssemblySpec;
import dev.varve.engine.Core;
import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import dev.varve.pipeline.Scope;
import dev.varve.policy.Mount;
import dev.varve.query.Answer;
import dev.varve.request.GetData;
import dev.varve.request.Request;
import dev.varve.store.Snapshot;
import dev.varve.value.JavaValues;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Answers clients' queries, a few at a time, each within its time and for as long as its client stays. Thread-safe. */
public final class Queries {
    private static final long LOOK_EVERY_MILLIS = 100;

    /** Reads an answer. */
    public interface Use<T> {
        T apply(Answer answer) throws IOException;
    }

    private final Core core;
    private final Purviews purviews;
    private final List<Mount> mounts;
    private final Bounds bounds;
    private final Meters meters;
    private final Semaphore turns;
    private volatile boolean stopping;

    Queries(Core core, Purviews purviews, List<Mount> mounts, Bounds bounds, Meters meters) {
        this.core = core;
        this.purviews = purviews;
        this.mounts = mounts;
        this.bounds = bounds;
        this.meters = meters;
        this.turns = new Semaphore(bounds.queries(), true);
    }

    /**
     * Runs a query.
     *
     * @param arguments those of {@code getData}
     * @param options may shorten the {@code timeout}
     * @param hasLeft whether the client has; it is asked a few times a second, by one thread at a time
     */
    public <T> T run(Map<?, ?> arguments, Map<?, ?> options, BooleanSupplier hasLeft, Use<T> use) throws IOException {
        Request request = GetData.of(withoutRouting(arguments));
        Watch watch = new Watch(timeout(options.get("timeout")), hasLeft);
        long start = System.nanoTime();
        boolean answered = false;
        try {
            awaitTurn(watch);
            try (Answer answer = open(request, watch)) {
                T result = use.apply(answer);
                answered = true;
                return result;
            } finally {
                turns.release();
            }
        } finally {
            meters.query(answered, Duration.ofNanos(System.nanoTime() - start));
        }
    }

    int running() {
        return bounds.queries() - turns.availablePermits();
    }

    /** Ends those that are running. */
    void stop() {
        stopping = true;
    }

    private Answer open(Request request, Watch watch) {
        Snapshot snapshot = core.engine().snapshot();
        return core.planner()
                .answer(request, snapshot, new Scope(purviews.in(mounts, snapshot), watch, bounds.groups()));
    }

    private void awaitTurn(Watch watch) {
        try {
            while (!turns.tryAcquire(LOOK_EVERY_MILLIS, TimeUnit.MILLISECONDS)) {
                watch.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Refusal(Refusal.UNAVAILABLE, "the daemon is stopping");
        }
    }

    /** KX's clients say which databases they mean, by their labels or by name. */
    private Map<?, ?> withoutRouting(Map<?, ?> arguments) {
        AssemblySpec assembly = purviews.assembly();
        Map<?, ?> rest = new LinkedHashMap<>(arguments);
        dictionary("labels", rest.remove("labels"))
                .forEach((name, wanted) ->
                        requireMatch("label " + name, assembly.labels().get(String.valueOf(name)), wanted));
        assembly.labels().forEach((name, value) -> {
            if (!GetData.isKey(name) && rest.containsKey(name)) {
                requireMatch("label " + name, value, rest.remove(name));
            }
        });
        dictionary("scope", rest.remove("scope"))
                .forEach((key, wanted) ->
                        requireMatch(String.valueOf(key), key.equals("assembly") ? assembly.name() : null, wanted));
        return rest;
    }

    private static void requireMatch(String what, @Nullable String own, @Nullable Object wanted) {
        if (own == null || !(wanted instanceof List<?> any ? any.contains(own) : own.equals(wanted))) {
            throw Fault.request("this database's " + Visible.escape(what) + " is "
                    + (own == null ? "not set" : Visible.excerpt(own)) + ", and the request asks for "
                    + JavaValues.describe(wanted));
        }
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

    /** An argument that must be one, or else absent. */
    public static Map<?, ?> dictionary(String name, @Nullable Object value) {
        if (value instanceof Map<?, ?> members) {
            return members;
        }
        if (value == null || value.equals(List.of())) {
            return Map.of();
        }
        throw Fault.request(name + " must have keys and values, and is " + JavaValues.describe(value));
    }

    private final class Watch implements Runnable {
        private final long start = System.nanoTime();
        private final Duration timeout;
        private final BooleanSupplier hasLeft;
        private long nextLook = LOOK_EVERY_MILLIS;
        private boolean left;

        Watch(Duration timeout, BooleanSupplier hasLeft) {
            this.timeout = timeout;
            this.hasLeft = hasLeft;
        }

        @Override
        public synchronized void run() {
            long millis = Duration.ofNanos(System.nanoTime() - start).toMillis();
            if (!left && millis >= nextLook) {
                nextLook = millis + LOOK_EVERY_MILLIS;
                left = hasLeft.getAsBoolean();
            }
            if (left || stopping) {
                throw new Refusal(Refusal.UNAVAILABLE, left ? "the client has left" : "the daemon is stopping");
            }
            if (millis >= timeout.toMillis()) {
                throw new Refusal(Refusal.TIMEOUT, "the query timed out after " + timeout.toMillis() + " ms");
            }
        }
    }
}
