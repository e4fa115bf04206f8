package dev.varve.store;

import dev.varve.catalog.StoredSegment;
import dev.varve.packing.Packing;
import dev.varve.policy.Compression;
import dev.varve.policy.StoragePolicy;
import dev.varve.policy.Tier;
import dev.varve.segment.Summary;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** The date tiers of a policy, as the catalog knows them. */
public final class DateTiers {
    private final StoragePolicy policy;
    private final Map<UUID, Tier> byStore = new HashMap<>();

    public DateTiers(StoragePolicy policy, Stores stores) {
        this.policy = policy;
        policy.dateTiers().forEach(tier -> stores.idOf(tier).ifPresent(id -> byStore.put(id, tier)));
    }

    /** The {@linkplain Summary#format format} in which a tier's segments are written. */
    public static String formatOf(Tier tier) {
        Compression compression = tier.compression();
        if (tier.holdsObjects()) {
            return Summary.PARQUET;
        }
        return compression.algorithm() == Compression.Algorithm.NONE
                ? Summary.ARROW
                : new Packing(
                                compression.algorithm().name().toLowerCase(Locale.ROOT),
                                compression.block(),
                                compression.level())
                        .toString();
    }

    public Tier first() {
        return policy.dateTiers().get(0);
    }

    /** Empty for a segment of the ordinal tier. */
    public Optional<Tier> of(StoredSegment segment) {
        return Optional.ofNullable(byStore.get(segment.place().store()));
    }

    public boolean isOrdinal(StoredSegment segment) {
        return of(segment).isEmpty();
    }

    public boolean isObject(StoredSegment segment) {
        return of(segment).filter(Tier::holdsObjects).isPresent();
    }

    /** Whether a segment is in a tier, and stored as that now asks. */
    public boolean isSettledIn(Tier tier, StoredSegment segment) {
        return of(segment).equals(Optional.of(tier))
                && segment.summary().format().equals(formatOf(tier));
    }
}
