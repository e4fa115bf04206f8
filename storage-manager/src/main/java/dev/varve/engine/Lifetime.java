package dev.varve.engine;

import dev.varve.fault.Fault;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;

/** Lets changes run side by side until it ends, which waits for them. Thread-safe. */
final class Lifetime {
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private boolean ended;

    <T> T call(Supplier<T> change) {
        lock.readLock().lock();
        try {
            if (ended) {
                throw Fault.closed();
            }
            return change.get();
        } finally {
            lock.readLock().unlock();
        }
    }

    void run(Runnable change) {
        call(() -> {
            change.run();
            return true;
        });
    }

    /** Only the first call runs {@code last}. */
    void end(Runnable last) {
        lock.writeLock().lock();
        try {
            if (!ended) {
                ended = true;
                last.run();
            }
        } finally {
            lock.writeLock().unlock();
        }
    }
}
