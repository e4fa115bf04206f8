package dev.varve.objects;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Makes threads and processes take turns. Its file is never deleted, or two could hold locks on different files. */
final class FolderLock {
    private static final Duration MOST_WAIT = Duration.ofMinutes(1);
    private static final Duration PAUSE = Duration.ofMillis(2);

    private final Disk disk;
    private final Path file;

    FolderLock(Disk disk, Path file) {
        this.disk = disk;
        this.file = file;
    }

    synchronized <T> T call(Supplier<T> work) {
        try (Disk.Held unused = acquire()) {
            return work.get();
        }
    }

    void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    private Disk.Held acquire() {
        long start = System.nanoTime();
        boolean interrupted = false;
        try {
            do {
                Optional<Disk.Held> held = disk.tryLock(file);
                if (held.isPresent()) {
                    return held.get();
                }
                interrupted |= Thread.interrupted();
                LockSupport.parkNanos(PAUSE.toNanos());
            } while (System.nanoTime() - start < MOST_WAIT.toNanos());
            throw new Fault(Fault.Kind.IO, "cannot lock " + file + ": another writer has held it for a minute");
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
