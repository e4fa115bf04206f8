package dev.varve.objects;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.policy.Store;
import java.nio.file.Path;
import java.util.Map;

/** Opens the object store that a tier names. */
public final class ObjectStores {
    private ObjectStores() {}

    /** Connects to nothing until the store is first used. */
    public static ObjectStore open(Store.Remote store, Map<String, String> environment, Disk disk) {
        return switch (store.service()) {
            case FILE -> new FileStore(disk, Path.of(store.bucket()));
            case S3, AZURE -> throw new Fault(Fault.Kind.STATE, "no client for " + store + " is on the class path");
        };
    }
}
