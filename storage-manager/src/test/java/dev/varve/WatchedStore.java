package dev.varve;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.objects.ObjectStore;
import dev.varve.objects.ObjectStores;
import dev.varve.policy.Store;
import dev.varve.store.ObjectClients;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Clock;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** A real store on a folder, with a hook before and after each call that would reach a service. */
final class WatchedStore {
    /** They take the call's name and its key. What the second throws is a lost reply. */
    volatile BiConsumer<String, String> before = (call, key) -> {};

    volatile BiConsumer<String, String> after = (call, key) -> {};

    static Fault down(String call, String key) {
        return new Fault(Fault.Kind.IO, "cannot " + call + " " + key + ": the store is down");
    }

    void heal() {
        before = (call, key) -> {};
        after = (call, key) -> {};
    }

    Database open(Assembly assembly, Clock clock) {
        Disk disk = new WatchedDisk();
        Function<Store.Remote, ObjectStore> connector =
                store -> watched(ObjectStore.class, ObjectStores.open(store, Map.of(), disk), "");
        return Database.open(
                assembly.spec(), clock, disk, new ObjectClients(assembly.spec().objectAccess(), disk, connector));
    }

    private <T> T watched(Class<T> type, T real, String uploadKey) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    boolean local = Set.of("describe", "close").contains(method.getName());
                    String key = arguments != null && arguments[0] instanceof String named ? named : uploadKey;
                    if (!local) {
                        before.accept(method.getName(), key);
                    }
                    Object result;
                    try {
                        result = method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                    if (result instanceof ObjectStore.Upload upload) {
                        return watched(ObjectStore.Upload.class, upload, key);
                    }
                    if (!local) {
                        after.accept(method.getName(), key);
                    }
                    return result;
                }));
    }
}
