package dev.varve.objects;

import dev.varve.disk.Disk;
import dev.varve.disk.DiskFile;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** The local disk, with a record of the methods called on it and its files, any of which can be made to fail. */
final class WatchedDisk {
    final List<String> calls = new CopyOnWriteArrayList<>();
    final Set<String> failing = ConcurrentHashMap.newKeySet();
    final Disk disk = watch(Disk.class, new LocalDisk());

    private <T> T watch(Class<T> type, T target) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (self, method, args) -> {
            calls.add(method.getName());
            if (failing.contains(method.getName())) {
                throw new Fault(Fault.Kind.IO, "cannot " + method.getName());
            }
            try {
                Object result = method.invoke(target, args);
                return result instanceof DiskFile file ? watch(DiskFile.class, file) : result;
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        }));
    }
}
