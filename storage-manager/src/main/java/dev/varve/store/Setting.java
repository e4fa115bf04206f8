package dev.varve.store;

import dev.varve.policy.Mount;
import dev.varve.policy.Store;
import dev.varve.schema.Tables;
import dev.varve.segment.SegmentCache;
import dev.varve.spec.AssemblySpec;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * What a database's snapshots have in common.
 *
 * @param tiers from the newest rows to the oldest
 */
public record Setting(Tables tables, Segments segments, List<TierStore> tiers, Duration expiryGrace) {
    /**
     * A tier, and the catalog's id for its store. The stream tier has none, and nor has one that no writer has used.
     */
    public record TierStore(String name, Mount.Partition partition, Store location, Optional<UUID> store) {}

    public static Setting of(AssemblySpec assembly, Tables tables, Stores stores, SegmentCache cache) {
        return new Setting(
                tables.with(assembly.processors()),
                new Segments(cache, stores::open),
                assembly.policy().tiers().stream()
                        .map(tier ->
                                new TierStore(tier.name(), tier.mount().partition(), tier.store(), stores.idOf(tier)))
                        .toList(),
                assembly.settings().expiryGrace());
    }
}
