package dev.varve.spark;

import dev.varve.disk.LocalDisk;
import dev.varve.spec.ObjectAccess;
import dev.varve.store.ObjectClients;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** This JVM's clients of object stores. Tasks share them, since each takes a while to make. */
final class Clients {
    private static final Map<Map<String, String>, ObjectClients> BY_ENVIRONMENT = new ConcurrentHashMap<>();

    private Clients() {}

    /** They keep no cache on disk: a scan reads each byte once. */
    static ObjectClients of(Map<String, String> environment) {
        return BY_ENVIRONMENT.computeIfAbsent(
                environment, given -> new ObjectClients(new ObjectAccess(given, null, 0, null), new LocalDisk()));
    }
}
