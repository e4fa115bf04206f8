package dev.varve.daemon.service;

import dev.varve.event.Happening;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The daemon's metrics. Thread-safe. */
public final class Meters implements AutoCloseable {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final JvmGcMetrics collections = new JvmGcMetrics();
    private final LongAdder rows = new LongAdder();

    Meters() {
        Stream.of(
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new FileDescriptorMetrics(),
                        new ProcessorMetrics(),
                        new UptimeMetrics(),
                        collections)
                .forEach(binder -> binder.bindTo(registry));
    }

    public String scrape() {
        return registry.scrape();
    }

    /** {@code protocol} and {@code status} take few values. */
    public void refused(String protocol, int status) {
        registry.counter("varve.requests.failed", "protocol", protocol, "status", Integer.toString(status))
                .increment();
    }

    @Override
    public void close() {
        collections.close();
        registry.close();
    }

    public void stored(String table, long count) {
        rows.add(count);
        registry.counter("varve.ingested.rows", "table", table).increment((double) count);
    }

    /** Since the start. */
    long storedRows() {
        return rows.sum();
    }

    void query(boolean answered, Duration time) {
        registry.timer("varve.query", "outcome", answered ? "completed" : "failed")
                .record(time);
    }

    void see(Happening event) {
        if (event.stage() == Happening.Stage.COMPLETED || event.stage() == Happening.Stage.FAILED) {
            Map<String, Object> fields = event.fields();
            registry.timer(
                            "varve.operation",
                            "kind",
                            String.valueOf(fields.get("event")),
                            "outcome",
                            String.valueOf(fields.get("stage")))
                    .record(event.elapsed());
        }
    }

    /** Tags come as names and values in turn. */
    public void gauge(String name, Supplier<Number> value, String... tags) {
        Gauge.builder(name, value).tags(tags).register(registry);
    }

    public void counter(String name, LongSupplier value) {
        // Micrometer holds a counter's object weakly, and its function strongly.
        FunctionCounter.builder(name, this, unused -> (double) value.getAsLong())
                .register(registry);
    }
}
