package dev.varve.spec;

import dev.varve.policy.Store;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the environment says about object stores.
 *
 * @param environment holds credentials, and so is never printed
 * @param cacheFolder null for no cache on disk
 * @param inventory the inventory that a reader with no catalog opens; its prefix is the whole key
 */
public record ObjectAccess(
        Map<String, String> environment,
        @Nullable Path cacheFolder,
        long cacheBytes,
        Store.@Nullable Remote inventory) {
    public static final String INVENTORY_VARIABLE = "KX_OBJSTR_INVENTORY_FILE";

    @Override
    public String toString() {
        return "ObjectAccess[cacheFolder=" + cacheFolder + ", cacheBytes=" + cacheBytes + ", inventory=" + inventory
                + "]";
    }
}
