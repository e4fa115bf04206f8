package dev.varve.engine;

import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.memory.Native;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectClients;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;

/** Work on a database's files and objects while it is not open. */
public final class Offline {
    private Offline() {}

    public static <T> T call(AssemblySpec assembly, BiFunction<Disk, ObjectClients, T> work) {
        Native.requireAccess();
        Disk disk = new LocalDisk();
        try (ObjectClients clients = new ObjectClients(assembly.objectAccess(), disk)) {
            return work.apply(disk, clients);
        }
    }

    public static void run(AssemblySpec assembly, BiConsumer<Disk, ObjectClients> work) {
        call(assembly, (disk, clients) -> {
            work.accept(disk, clients);
            return true;
        });
    }
}
