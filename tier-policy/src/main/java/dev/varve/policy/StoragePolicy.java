package dev.varve.policy;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The tiers that a row passes through, and when.
 *
 * @param stream in memory
 * @param ordinal always local
 * @param dateTiers never empty; the first is local, and object tiers come last
 */
public record StoragePolicy(Tier stream, Tier ordinal, List<Tier> dateTiers, Schedule schedule) {
    public StoragePolicy {
        dateTiers = List.copyOf(dateTiers);
        if (dateTiers.isEmpty() || !(dateTiers.get(0).store() instanceof Store.Local)) {
            throw new IllegalArgumentException("the first date tier must be local");
        }
    }

    /** Every tier, from the newest rows to the oldest. */
    public List<Tier> tiers() {
        return Stream.concat(Stream.of(stream, ordinal), dateTiers.stream()).toList();
    }

    public List<Tier> objectTiers() {
        return dateTiers.stream().filter(Tier::holdsObjects).toList();
    }

    /** The sum of {@code retain.time} over the date tiers up to and including this one. */
    public Duration ageLimit(Tier dateTier) {
        return dateTiers.subList(0, dateTiers.indexOf(dateTier) + 1).stream()
                .map(tier -> tier.retain().time())
                .filter(Objects::nonNull)
                .reduce(Duration.ZERO, Duration::plus);
    }
}
