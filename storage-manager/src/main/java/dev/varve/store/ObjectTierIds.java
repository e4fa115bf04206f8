package dev.varve.store;

import static java.util.stream.Collectors.toSet;

import dev.varve.catalog.Stamp;
import dev.varve.catalog.StoredStore;
import dev.varve.catalog.Version;
import dev.varve.fault.Fault;
import dev.varve.policy.StoragePolicy;
import dev.varve.policy.Tier;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Which of the catalog's stores each object tier is. One that is where it last was is known without asking it, so a
 * database opens while its object store is down. One that has moved is found by its stamp.
 */
final class ObjectTierIds {
    private static final Logger LOG = LoggerFactory.getLogger(ObjectTierIds.class);

    private final List<Tier> tiers;
    private final ObjectClients clients;
    private final Map<Tier, UUID> ids = new HashMap<>();

    ObjectTierIds(StoragePolicy policy, ObjectClients clients) {
        this.tiers = policy.objectTiers();
        this.clients = clients;
    }

    /** The tiers that some database has stamped. One that cannot be asked now is checked before it is first written. */
    List<Tier> stamped() {
        return tiers.stream().filter(this::isStamped).toList();
    }

    void match(Version version) {
        List<StoredStore> known = version.stores().values().stream()
                .filter(StoredStore::holdsObjects)
                .sorted(Comparator.comparing(store -> !version.holdsSegmentsIn(store.id())))
                .toList();
        for (Tier tier : tiers) {
            known.stream()
                    .filter(store -> store.location().equals(tier.store().toString()))
                    .findFirst()
                    .ifPresent(store -> ids.put(tier, store.id()));
        }
        Set<UUID> lost = known.stream()
                .map(StoredStore::id)
                .filter(id -> version.holdsSegmentsIn(id) && !ids.containsValue(id))
                .collect(toSet());
        for (Tier tier : lost.isEmpty() ? List.<Tier>of() : tiers) {
            clients.at(tier.remote())
                    .stamp()
                    .map(Stamp::store)
                    .filter(lost::remove)
                    .ifPresent(id -> ids.put(tier, id));
        }
    }

    /** Gives each new tier an id, and returns all as the catalog should have them. */
    List<StoredStore> register(Version version) {
        return tiers.stream()
                .map(tier -> {
                    UUID id = ids.computeIfAbsent(tier, unused -> UUID.randomUUID());
                    return new StoredStore(id, Stores.roleOf(tier), tier.store().toString(), true, version.claimOn(id));
                })
                .toList();
    }

    Optional<UUID> idOf(Tier tier) {
        return tiers.stream()
                .filter(own -> own.name().equals(tier.name()))
                .findFirst()
                .map(ids::get);
    }

    Optional<ObjectTier> objectTier(UUID store) {
        return tiers.stream()
                .filter(tier -> store.equals(ids.get(tier)))
                .findFirst()
                .map(tier -> clients.at(tier.remote()));
    }

    private boolean isStamped(Tier tier) {
        try {
            return clients.at(tier.remote()).stamp().isPresent();
        } catch (Fault fault) {
            LOG.warn("tier '{}' cannot be reached: {}", tier.name(), fault.getMessage());
            return false;
        }
    }
}
