package dev.varve.daemon.service;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.policy.Mount;
import dev.varve.policy.Tier;
import dev.varve.schema.Table;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.Snapshot;
import dev.varve.store.Source;
import dev.varve.vector.Stats;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;

/** What each mount holds. */
public record Purviews(AssemblySpec assembly) {
    /**
     * The times, both included, of a mount's rows in partitioned tables. The first is after the last if there are none.
     */
    public record Purview(Mount mount, Instant minTS, Instant maxTS) {}

    public List<Mount> mounts() {
        return assembly.policy().tiers().stream().map(Tier::mount).distinct().toList();
    }

    public Mount named(String name) {
        return mounts().stream()
                .filter(mount -> mount.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        Refusal.NOT_FOUND,
                        "there is no mount " + Visible.excerpt(name) + "; "
                                + Spelling.hint(
                                        name, mounts().stream().map(Mount::name).toList())));
    }

    /** Which sources are in some mounts. */
    public Predicate<Source> in(Collection<Mount> mounts, Snapshot snapshot) {
        Set<String> tiers = assembly.policy().tiers().stream()
                .filter(tier -> mounts.contains(tier.mount()))
                .map(Tier::name)
                .collect(toSet());
        Set<UUID> stores = snapshot.setting().tiers().stream()
                .filter(tier -> tiers.contains(tier.name()))
                .flatMap(tier -> tier.store().stream())
                .collect(toSet());
        boolean streams = tiers.contains(assembly.policy().stream().name());
        return source -> source instanceof Source.Stored stored
                ? stores.contains(stored.place().store())
                : streams;
    }

    /** The stream's has no end, since any row may yet arrive. */
    public Purview of(Mount mount, Snapshot snapshot) {
        Predicate<Source> inMount = in(List.of(mount), snapshot);
        Instant first = Instant.MAX;
        Instant last = mount.type() == Mount.Type.STREAM ? Instant.MAX : Instant.MIN;
        for (Table table : snapshot.tables().all()) {
            Stats times = snapshot.dates(table).values().stream()
                    .flatMap(List::stream)
                    .filter(inMount)
                    .map(Source::times)
                    .reduce(Stats.NO_ROWS, Stats::plus);
            if (table.partitioned() && times.min() <= times.max()) {
                long unit = requireNonNull(table.time()).type().unitNanos();
                first = Collections.min(List.of(first, Instant.ofEpochSecond(0, times.min() * unit)));
                last = Collections.max(List.of(last, Instant.ofEpochSecond(0, times.max() * unit + unit - 1)));
            }
        }
        return new Purview(mount, first, last);
    }
}
