package dev.varve.policy;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * One stage in the life of a row.
 *
 * @param inventory the key of an object tier's inventory, from the bucket's root; null when it keeps none
 * @param implied whether the assembly left this tier out
 */
public record Tier(
        String name,
        Mount mount,
        Store store,
        Retain retain,
        Compression compression,
        @Nullable String inventory,
        boolean implied) {

    /** Whether the same rows take the same bytes in both. */
    public boolean storesAs(Tier other) {
        return holdsObjects() == other.holdsObjects() && compression.equals(other.compression);
    }

    public boolean holdsObjects() {
        return store instanceof Store.Remote;
    }

    /** The place of an object tier. */
    public Store.Remote remote() {
        if (store instanceof Store.Remote remote) {
            return remote;
        }
        throw new IllegalStateException("tier '" + name + "' is not in an object store");
    }

    /** The folder of a local tier. */
    public Path folder() {
        if (store instanceof Store.Local local) {
            return local.path();
        }
        throw new IllegalStateException("tier '" + name + "' is not local");
    }
}
