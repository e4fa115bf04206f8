package dev.varve.memory;

import dev.varve.fault.Fault;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Off-heap allocations that end together. Thread-safe. */
public final class Arena extends Shared {
    /** The most that one allocation can hold. */
    public static final int MAX_BYTES = Integer.MAX_VALUE - 64;

    private static final Recycler RECYCLER = new Recycler(64 << 20);
    private static final AtomicLong OUTSTANDING = new AtomicLong();

    private final List<ByteBuffer> allocations = new ArrayList<>();
    private final List<Runnable> actions = new ArrayList<>();
    private long bytes;

    /** What all arenas of this process hold. */
    public static long outstandingBytes() {
        return OUTSTANDING.get();
    }

    /** Memory of unspecified content, which must not be touched after the arena's release. */
    public synchronized ByteBuffer allocate(long size) {
        if (size > MAX_BYTES) {
            throw Fault.input("one block of one column would take " + size + " bytes, and the limit is 2 GiB");
        }
        ByteBuffer allocation = RECYCLER.allocate((int) Math.max(size, Long.BYTES));
        allocations.add(allocation);
        bytes += allocation.capacity();
        OUTSTANDING.addAndGet(allocation.capacity());
        return allocation;
    }

    /** Has something else let go of when the arena is released. */
    public synchronized void onRelease(Runnable action) {
        actions.add(action);
    }

    public synchronized long bytes() {
        return bytes;
    }

    @Override
    protected synchronized void release() {
        actions.forEach(Runnable::run);
        allocations.forEach(RECYCLER::free);
        allocations.clear();
        OUTSTANDING.addAndGet(-bytes);
        bytes = 0;
    }
}
