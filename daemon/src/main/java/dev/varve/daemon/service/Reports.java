package dev.varve.daemon.service;

import static dev.varve.daemon.service.Members.object;

import dev.varve.Status;
import dev.varve.bus.Pump;
import dev.varve.daemon.custom.Extensions;
import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.engine.Derivations;
import dev.varve.fault.Fault;
import dev.varve.parameter.Edition;
import dev.varve.parameter.LiveSettings;
import dev.varve.policy.Schedule;
import dev.varve.schema.Table;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.Source;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Describes a running database to its clients. Thread-safe. */
public final class Reports {
    /** A status reads the whole catalog, and each scrape asks for it many times. */
    private static final long FRESH_NANOS = Duration.ofMillis(500).toNanos();

    private final Node node;
    private @Nullable Status recent;
    private long recentNanos;

    Reports(Node node) {
        this.node = node;
    }

    public Map<String, @Nullable Object> status() {
        Instant now = node.clock().instant();
        Schedule schedule = node.core().schedule(node.assembly());
        Map<String, @Nullable Object> status = StatusJson.of(node.database().status());
        status.putAll(object(
                "name",
                node.assembly().name(),
                "readOnly",
                node.ingest().isEmpty(),
                "now",
                now,
                "nextEoi",
                schedule.nextInterval(now),
                "nextEod",
                schedule.nextSnap(now),
                "ingest",
                node.ingest().map(this::ingest).orElse(null),
                "processors",
                node.core().derivations().reports().stream()
                        .map(report -> object(
                                "table",
                                report.table(),
                                "state",
                                report.state(),
                                "cause",
                                report.cause(),
                                "rows",
                                report.rows(),
                                "restarts",
                                report.restarts()))
                        .toList(),
                "parameters",
                inForce(),
                "replica",
                node.following().map(Following::status).orElse(null)));
        return status;
    }

    /**
     * What each tier has of each date, and when the date is to be deleted. A table that is not partitioned has none.
     */
    public List<Map<String, @Nullable Object>> dates() {
        return node.core().reading(snapshot -> {
            Map<UUID, String> tiers = new HashMap<>();
            snapshot.setting().tiers().forEach(tier -> tier.store().ifPresent(store -> tiers.put(store, tier.name())));
            Map<Integer, Map<String, long[]>> amounts = new TreeMap<>();
            double streamBytesPerRow = (double) snapshot.streamBytes() / Math.max(1, snapshot.streamRows());
            snapshot.tables().all().stream()
                    .filter(Table::partitioned)
                    .forEach(table -> snapshot.dates(table).forEach((date, sources) -> {
                        for (Source source : sources) {
                            String tier = source instanceof Source.Stored stored
                                    ? tiers.get(stored.place().store())
                                    : node.assembly().policy().stream().name();
                            long[] amount = amounts.computeIfAbsent(date, d -> new LinkedHashMap<>())
                                    .computeIfAbsent(String.valueOf(tier), t -> new long[2]);
                            amount[0] += source.rowCount();
                            amount[1] += source instanceof Source.Stored stored
                                    ? stored.summary().bytes()
                                    : (long) (source.rowCount() * streamBytesPerRow);
                        }
                    }));
            List<Map<String, @Nullable Object>> dates = new ArrayList<>();
            amounts.forEach((date, byTier) -> byTier.forEach((tier, amount) -> dates.add(object(
                    "date",
                    LocalDate.ofEpochDay(date).toString(),
                    "tier",
                    tier,
                    "rows",
                    amount[0],
                    "bytes",
                    amount[1],
                    "deletedFrom",
                    Optional.ofNullable(snapshot.version().due().get(date))
                            .map(since -> Instant.ofEpochMilli(since)
                                    .plus(snapshot.setting().expiryGrace()))
                            .orElse(null)))));
            return dates;
        });
    }

    /** The payload of {@code getMeta}. */
    Map<String, @Nullable Object> meta(Extensions extensions) {
        AssemblySpec assembly = node.assembly();
        Purviews purviews = new Purviews(assembly);
        List<Purviews.Purview> served = node.core()
                .reading(snapshot -> node.mounts().stream()
                        .map(mount -> purviews.of(mount, snapshot))
                        .toList());
        return Meta.of(
                Meta.symbol(assembly.name()),
                assembly.labels(),
                served.stream()
                        .map(purview -> object(
                                "mount",
                                Meta.symbol(purview.mount().name()),
                                "minTS",
                                purview.minTS(),
                                "maxTS",
                                purview.maxTS())),
                extensions.specs(),
                extensions,
                assembly.queryable());
    }

    public static Map<String, @Nullable Object> parameter(Edition edition) {
        return object(
                "name",
                edition.name(),
                "override",
                edition.override(),
                "version",
                edition.version(),
                "time",
                edition.time(),
                "deleted",
                edition.deleted(),
                "columns",
                edition.typeNames(),
                "rows",
                edition.looseRows());
    }

    /** Null if they are damaged, which must not hide the rest of the status. */
    private @Nullable List<?> inForce() {
        try {
            return new LiveSettings(node.assembly())
                    .inForce(node.core().parameters()).stream()
                            .map(Reports::parameter)
                            .toList();
        } catch (Fault unreadable) {
            return null;
        }
    }

    void registerGauges(Meters meters) {
        node.core().derivations().reports().stream()
                .map(Derivations.Report::table)
                .forEach(table -> meters.gauge(
                        "varve.processor.up",
                        () -> node.core().derivations().reports().stream()
                                .filter(report -> report.table().equals(table)
                                        && report.state().equals("running"))
                                .count(),
                        "table",
                        table));
        for (int index = 0; index < node.assembly().policy().tiers().size(); index++) {
            int at = index;
            String tier = node.assembly().policy().tiers().get(at).name();
            meters.gauge("varve.tier.rows", () -> recent().tiers().get(at).rows(), "tier", tier);
            meters.gauge("varve.tier.bytes", () -> recent().tiers().get(at).bytes(), "tier", tier);
            meters.gauge("varve.tier.partitions", () -> recent().tiers().get(at).partitions(), "tier", tier);
        }
        meters.gauge(
                "varve.expired.dates",
                () -> node.core().reading(snapshot -> snapshot.version().due().size()));
        meters.gauge("varve.journal.bytes", this::journalBytes);

        node.following().ifPresent(following -> {
            meters.gauge(
                    "varve.replica.lag",
                    () -> following.lag().stream().asDoubleStream().findFirst().orElse(Double.NaN));
            meters.gauge("varve.replica.lag.seconds", () -> following.age().toNanos() / 1e9);
        });
        node.ingest().ifPresent(ingest -> {
            meters.gauge("varve.replicas", node.feed()::followers);
            node.assembly().tables().forEach(table -> meters.stored(table.name(), 0));
            meters.counter("varve.dead.letters", ingest.deadLetters()::count);
            meters.counter("varve.bus.failures", () -> ingest.report().failures());
            meters.gauge(
                    "varve.bus.lag",
                    () -> ingest.report().lag().stream()
                            .asDoubleStream()
                            .findFirst()
                            .orElse(Double.NaN));
            meters.gauge("varve.bus.up", () -> ingest.report().state() == Pump.State.CONSUMING ? 1 : 0);
        });
    }

    private synchronized Status recent() {
        if (recent == null || System.nanoTime() - recentNanos > FRESH_NANOS) {
            recent = node.database().status();
            recentNanos = System.nanoTime();
        }
        return recent;
    }

    private long journalBytes() {
        Disk disk = new LocalDisk();
        Path folder = node.assembly().journalFolder();
        return disk.list(folder).stream()
                .mapToLong(file -> disk.size(folder.resolve(file)).orElse(0))
                .sum();
    }

    private Map<String, @Nullable Object> ingest(Ingest ingest) {
        Pump.Report report = ingest.report();
        return object(
                "bus", node.assembly().bus().protocol().name().toLowerCase(Locale.ROOT),
                "state", report.state().name().toLowerCase(Locale.ROOT),
                "cause", report.cause(),
                "lag", report.lag().isPresent() ? (Object) report.lag().getAsLong() : null,
                "rows", node.meters().storedRows(),
                "deadLetters", ingest.deadLetters().count(),
                "journalBytes", journalBytes());
    }
}
