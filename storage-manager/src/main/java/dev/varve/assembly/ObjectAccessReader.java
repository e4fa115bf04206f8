package dev.varve.assembly;

import dev.varve.policy.StoragePolicy;
import dev.varve.policy.Store;
import dev.varve.policy.Tier;
import dev.varve.spec.ObjectAccess;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads what the environment says about object stores. */
public final class ObjectAccessReader {
    private static final long DEFAULT_CACHE_BYTES = 1_000_000_000;

    private ObjectAccessReader() {}

    /** For a reader that has an inventory's URI or path, and no assembly. */
    public static ObjectAccess ofInventory(String location, Map<String, String> environment) {
        Findings findings = new Findings();
        Locations locations = new Locations(Path.of(""), null);
        Value named = Value.variable(
                ObjectAccess.INVENTORY_VARIABLE, Map.of(ObjectAccess.INVENTORY_VARIABLE, location), findings);
        Optional<Store.Remote> inventory =
                named.required("say where the inventory is").as(text -> object(locations.store(text)));
        ObjectAccess access = read(environment, findings, locations, null, inventory.orElse(null));
        if (findings.failed()) {
            throw findings.failure();
        }
        return access;
    }

    /** An inventory that is not given as a URI is a key in the bucket of an object tier or mount, if there is one. */
    static ObjectAccess read(
            Map<String, String> environment,
            Findings findings,
            Locations locations,
            StoragePolicy policy,
            Mounts mounts,
            Path cache) {
        Optional<Store.Remote> inventory = Value.variable(ObjectAccess.INVENTORY_VARIABLE, environment, findings)
                .as(text -> inBucket(text.strip(), policy, mounts).orElseGet(() -> object(locations.store(text))));
        return read(environment, findings, locations, cache, inventory.orElse(null));
    }

    private static ObjectAccess read(
            Map<String, String> environment,
            Findings findings,
            Locations locations,
            @Nullable Path cache,
            Store.@Nullable Remote inventory) {
        return new ObjectAccess(
                Map.copyOf(environment),
                Value.variable("KX_OBJSTR_CACHE_PATH", environment, findings)
                        .as(text -> locations.folder(text).path())
                        .orElse(cache),
                Value.variable("KX_OBJSTR_CACHE_SIZE", environment, findings)
                        .as(text -> Quantities.size(text.strip().matches("[\\d.]+") ? text + " MB" : text, 0))
                        .orElse(DEFAULT_CACHE_BYTES),
                inventory);
    }

    private static Optional<Store.Remote> inBucket(String text, StoragePolicy policy, Mounts mounts) {
        if (text.contains(":/")) {
            return Optional.empty();
        }
        return policy.objectTiers().stream()
                .min(Comparator.comparing(tier -> !Locations.key(text).equals(tier.inventory())))
                .map(Tier::remote)
                .or(mounts::firstObjectStore)
                .filter(store -> store.service() != Store.Service.FILE || !text.startsWith(store.bucket() + "/"))
                .map(store -> new Store.Remote(store.service(), store.bucket(), Locations.key(text)));
    }

    private static Store.Remote object(Store store) {
        if (store instanceof Store.Remote remote && !remote.prefix().isEmpty()) {
            return remote;
        }
        if (store instanceof Store.Local local && local.path().getParent() != null) {
            return new Store.Remote(
                    Store.Service.FILE,
                    local.path().getParent().toString(),
                    String.valueOf(local.path().getFileName()));
        }
        throw new Refusal("names no object; write one such as s3://bucket/db/inventory/inventory.tgz");
    }
}
