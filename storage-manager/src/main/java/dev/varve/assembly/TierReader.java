package dev.varve.assembly;

import dev.varve.policy.Compression;
import dev.varve.policy.Compression.Algorithm;
import dev.varve.policy.Mount;
import dev.varve.policy.Mount.Partition;
import dev.varve.policy.Retain;
import dev.varve.policy.Store;
import dev.varve.policy.Tier;
import java.util.Optional;

/** Reads one tier. The rules that hold between tiers are {@link PolicyReader}'s. */
final class TierReader {
    private static final String DEFAULT_INVENTORY = "inventory/inventory.tgz";

    private TierReader() {}

    /** The tier, unless its mount or store is wrong. The rest is checked either way. */
    static Optional<Tier> read(Section tier, Mounts mounts, Locations locations) {
        String name = tier.at("name").required("name the tier").text().orElse("");
        Retain retain = retain(tier.at("retain").section(Keys.RETAIN));
        Compression compression = compression(tier.at("compression").section(Keys.COMPRESSION));
        Section inventory = tier.at("inventory").section(Keys.INVENTORY);
        Optional<Store> explicit = tier.at("store").as(locations::store);
        Optional<Mount> found = mounts.named(tier.at("mount").required("name the mount that this tier is on"));
        if (found.isEmpty() || (tier.at("store").present() && explicit.isEmpty())) {
            return Optional.empty();
        }
        Mount mount = found.get();
        Store store = store(mount, explicit, tier.at("store"));
        boolean dated = mount.partition() == Partition.DATE;
        if (!dated && !retain.isForever()) {
            tier.at("retain").error("only date tiers retain, as this tier empties on schedule; move it to a date tier");
        }
        if (compression.algorithm() != Algorithm.NONE && !(dated && store instanceof Store.Local)) {
            tier.at("compression").warn("has no effect, as only local date tiers are compressed this way; remove it");
            compression = Compression.NONE;
        }
        if (retain.sizePct() > 0 && store instanceof Store.Remote) {
            tier.at("retain")
                    .child("sizePct")
                    .warn("has no effect, as an object store has no capacity; write size instead");
        }
        return Optional.of(new Tier(
                name,
                mount,
                store,
                retain,
                compression,
                inventory(inventory, store).orElse(null),
                false));
    }

    static Tier implied(String name, Mount mount) {
        return new Tier(name, mount, defaultStore(mount), Retain.FOREVER, Compression.NONE, null, true);
    }

    private static Store defaultStore(Mount mount) {
        return Locations.child(mount.base(), "data");
    }

    private static Store store(Mount mount, Optional<Store> explicit, Value value) {
        Store usual = defaultStore(mount);
        Store store = explicit.orElse(usual);
        if (store.equals(usual)) {
            return usual;
        }
        if (mount.partition() != Partition.DATE) {
            value.warn("has no effect, as only date tiers choose their store; remove it, and set the mount's baseURI");
            return usual;
        }
        if (mount.type() == Mount.Type.OBJECT) {
            return Locations.asObjectStore(store);
        }
        if (store instanceof Store.Local local
                && mount.base() instanceof Store.Local base
                && local.path().startsWith(base.path())) {
            value.warn("is not outside the mount's baseURI, where Varve keeps folders of its own; prefer one that is");
        }
        return store;
    }

    static Retain retain(Section retain) {
        return new Retain(
                retain.at("time").as(Quantities::lifetime).orElse(null),
                retain.at("sizePct")
                        .as(text -> (int) Quantities.whole(text.replaceFirst("%$", ""), 1, 100))
                        .orElse(0),
                retain.at("size").as(text -> Quantities.size(text, 1)).orElse(0L),
                retain.at("rows")
                        .as(text -> Quantities.whole(text, 1, Long.MAX_VALUE))
                        .orElse(0L));
    }

    static Compression compression(Section compression) {
        if (!compression.value().present()) {
            return Compression.NONE;
        }
        int block = compression
                .at("block")
                .integer(Compression.MIN_BLOCK, Compression.MAX_BLOCK)
                .orElse(Compression.DEFAULT_BLOCK);
        Algorithm algorithm = compression
                .at("algorithm")
                .required("name one, such as zstd")
                .choice(Algorithm.class, "a compression algorithm")
                .orElse(Algorithm.NONE);
        if (algorithm == Algorithm.NONE) {
            return Compression.NONE;
        }
        Optional<Integer> level = compression.at("level").integer(algorithm.minLevel(), algorithm.maxLevel());
        return new Compression(algorithm, block, level.orElse(algorithm.defaultLevel()));
    }

    private static Optional<String> inventory(Section inventory, Store store) {
        Optional<String> location = inventory.at("location").as(text -> {
            String key = Locations.key(text.strip());
            if (key.isEmpty() || text.contains(":/")) {
                throw new Refusal("is not a key; write one from the bucket's root, such as " + DEFAULT_INVENTORY);
            }
            return key;
        });
        if (!inventory.at("enabled").flag().orElse(location.isPresent())) {
            return Optional.empty();
        }
        if (store instanceof Store.Remote remote) {
            return Optional.of(location.orElse(remote.key(DEFAULT_INVENTORY)));
        }
        inventory.value().warn("has no effect, as only object stores keep an inventory; remove it");
        return Optional.empty();
    }
}
