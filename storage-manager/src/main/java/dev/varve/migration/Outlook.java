package dev.varve.migration;

import dev.varve.assembly.Reasons;
import dev.varve.catalog.Partition;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.policy.Holding;
import dev.varve.policy.MigrationPlanner;
import dev.varve.policy.Step;
import dev.varve.policy.StoragePolicy;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.DateTiers;
import dev.varve.store.Stores;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Asks the policy what should become of a version's dates. */
public record Outlook(AssemblySpec assembly, StoragePolicy policy, DateTiers tiers, Disk disk) {
    public static Outlook of(AssemblySpec assembly, StoragePolicy policy, Stores stores, Disk disk) {
        return new Outlook(assembly, policy, new DateTiers(() -> policy, stores), disk);
    }

    public List<Step> plan(Version version, Instant now) {
        List<Holding> holdings = new ArrayList<>();
        version.segments()
                .forEach(segment -> tiers.of(segment)
                        .ifPresent(tier -> holdings.add(new Holding(
                                segment.partition().date() == Partition.UNDATED
                                        ? null
                                        : LocalDate.ofEpochDay(
                                                segment.partition().date()),
                                tier,
                                segment.summary().rows(),
                                segment.summary().bytes(),
                                !tiers.isSettledIn(tier, segment)))));
        Map<LocalDate, Instant> dueSince = new HashMap<>();
        version.due().forEach((date, since) -> dueSince.put(LocalDate.ofEpochDay(date), Instant.ofEpochMilli(since)));
        return new MigrationPlanner(policy, assembly.settings().expiryGrace(), tier -> disk.capacity(tier.folder()))
                .plan(holdings, dueSince, now);
    }

    /** The plan, with each step's reason in words. */
    public List<Explained> explain(Version version, Instant now) {
        return plan(version, now).stream()
                .map(step -> explain(step, version, now))
                .toList();
    }

    /** A step, and why it is taken. */
    public record Explained(Step step, String reason) {}

    Explained explain(Step step, Version version, Instant now) {
        String reason = Reasons.of(step.cause(), policy);
        if (step.kind() != Step.Kind.EXPIRE) {
            return new Explained(step, reason);
        }
        Instant since = Instant.ofEpochMilli(version.due().getOrDefault(dateOf(step), now.toEpochMilli()));
        return new Explained(
                step,
                reason + "; to be deleted from "
                        + deletion(since, assembly.settings().expiryGrace()));
    }

    /** A warning for each group of dates that fell due together. */
    public static List<String> warnings(Version version, Duration grace) {
        SortedMap<Long, List<LocalDate>> bySince = new TreeMap<>();
        version.due()
                .forEach((date, since) ->
                        bySince.computeIfAbsent(since, s -> new ArrayList<>()).add(LocalDate.ofEpochDay(date)));
        return bySince.entrySet().stream()
                .map(group -> {
                    List<LocalDate> dates = group.getValue();
                    String which = dates.size() == 1
                            ? dates.get(0) + " has"
                            : dates.size() + " dates, " + dates.get(0) + " to " + dates.get(dates.size() - 1)
                                    + ", have";
                    return which + " expired, and will be DELETED by the first migration from "
                            + deletion(Instant.ofEpochMilli(group.getKey()), grace)
                            + " on, unless the last tier's retain is raised";
                })
                .toList();
    }

    static int dateOf(Step step) {
        return step.date() == null ? Partition.UNDATED : (int) step.date().toEpochDay();
    }

    private static Instant deletion(Instant dueSince, Duration grace) {
        return dueSince.plus(grace).plusMillis(999).truncatedTo(ChronoUnit.SECONDS);
    }
}
