package dev.varve.assembly;

import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.policy.Compression;
import dev.varve.policy.Retain;
import dev.varve.policy.Schedule;
import dev.varve.policy.StoragePolicy;
import dev.varve.policy.Tier;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Changes parts of a policy. Each takes a section's keys and values as text, and holds them to the assembly's own
 * rules.
 */
public final class PolicyChanges {
    private PolicyChanges() {}

    /** In place of a tier's whole {@code retain}. */
    public static StoragePolicy retain(StoragePolicy policy, String name, Map<String, String> section) {
        Tier tier = dateTier(policy, name);
        Retain retain = read(section, value -> TierReader.retain(value.section(Keys.RETAIN)));
        if (retain.sizePct() > 0 && tier.holdsObjects()) {
            throw Fault.request(
                    "tier '" + name + "' is in an object store, which has no capacity for sizePct; write size instead");
        }
        return with(
                policy,
                new Tier(
                        name,
                        tier.mount(),
                        tier.store(),
                        retain,
                        tier.compression(),
                        tier.inventory(),
                        tier.implied()));
    }

    /** In place of a tier's whole {@code compression}. */
    public static StoragePolicy compression(StoragePolicy policy, String name, Map<String, String> section) {
        Tier tier = dateTier(policy, name);
        if (tier.holdsObjects()) {
            throw Fault.request(
                    "tier '" + name + "' is in an object store, and only local tiers are compressed this way");
        }
        Compression compression = read(section, value -> TierReader.compression(value.section(Keys.COMPRESSION)));
        return with(
                policy,
                new Tier(
                        name,
                        tier.mount(),
                        tier.store(),
                        tier.retain(),
                        compression,
                        tier.inventory(),
                        tier.implied()));
    }

    /** What it leaves out stays as it is. */
    public static StoragePolicy schedule(StoragePolicy policy, Map<String, String> section) {
        PolicyReader.Timing timing = read(section, value -> PolicyReader.Timing.read(value.section(Keys.SCHEDULE)));
        Schedule was = policy.schedule();
        return new StoragePolicy(
                policy.stream(),
                policy.ordinal(),
                policy.dateTiers(),
                new Schedule(
                        timing.freq().orElse(was.freq()),
                        timing.offset().orElse(was.offset()),
                        timing.snap().orElse(was.snap())));
    }

    private static Tier dateTier(StoragePolicy policy, String name) {
        return policy.dateTiers().stream()
                .filter(tier -> tier.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Fault.request("there is no date tier " + Value.quote(name) + "; "
                        + Spelling.hint(
                                name,
                                policy.dateTiers().stream().map(Tier::name).toList())));
    }

    private static StoragePolicy with(StoragePolicy policy, Tier changed) {
        return new StoragePolicy(
                policy.stream(),
                policy.ordinal(),
                policy.dateTiers().stream()
                        .map(tier -> tier.name().equals(changed.name()) ? changed : tier)
                        .toList(),
                policy.schedule());
    }

    private static <T> T read(Map<String, String> section, Function<Value, T> reader) {
        Findings findings = new Findings();
        T result = reader.apply(Value.root(Node.of(section), UnaryOperator.identity(), findings));
        if (findings.failed()) {
            throw Fault.request(String.join("; ", findings.failure().problems()));
        }
        return result;
    }
}
