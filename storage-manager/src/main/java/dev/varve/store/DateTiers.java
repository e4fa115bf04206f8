package dev.varve.store;

import dev.varve.catalog.StoredSegment;
import dev.varve.packing.Packing;
import dev.varve.policy.Compression;
import dev.varve.policy.StoragePolicy;
import dev.varve.policy.Tier;
import dev.varve.segment.Summary;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The date tiers of a policy, as the catalog knows them. */
public final class DateTiers {
    private final Supplier<StoragePolicy> policy;
    private final Map<UUID, Integer> byStore = new HashMap<>();

    /** The policy may change at any time, in all but its tiers' names and places. */
    public DateTiers(Supplier<StoragePolicy> policy, Stores stores) {
        this.policy = policy;
        List<Tier> tiers = policy.get().dateTiers();
        IntStream.range(0, tiers.size())
                .forEach(index -> stores.idOf(tiers.get(index)).ifPresent(id -> byStore.put(id, index)));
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
        return policy.get().dateTiers().get(0);
    }

    /** Empty for a segment of the ordinal tier. */
    public Optional<Tier> of(StoredSegment segment) {
        return Optional.ofNullable(byStore.get(segment.place().store()))
                .map(policy.get().dateTiers()::get);
    }

    public boolean isOrdinal(StoredSegment segment) {
        return of(segment).isEmpty();
    }

    public boolean isObject(StoredSegment segment) {
        return of(segment).filter(Tier::holdsObjects).isPresent();
    }

    /** Whether a segment is in a tier, and stored as that now asks. */
    public boolean isSettledIn(Tier tier, StoredSegment segment) {
        return of(segment).filter(own -> own.name().equals(tier.name())).isPresent()
                && segment.summary().format().equals(formatOf(tier));
    }
}
