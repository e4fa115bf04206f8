package dev.varve.memory;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Something with a count of holders, which lets go of its memory when the last one closes it. It starts with one. */
public abstract class Shared implements AutoCloseable {
    private final AtomicInteger holders = new AtomicInteger(1);

    /** Takes over one hold on each of some things. */
    public static Shared of(List<? extends Shared> parts) {
        return new Shared() {
            @Override
            protected void release() {
                parts.forEach(Shared::close);
            }
        };
    }

    /** Adds a holder. Only a holder may call this. */
    public final void retain() {
        if (holders.getAndIncrement() <= 0) {
            throw new IllegalStateException("retained after its release");
        }
    }

    @Override
    public final void close() {
        int left = holders.decrementAndGet();
        if (left == 0) {
            release();
        } else if (left < 0) {
            throw new IllegalStateException("closed more often than retained");
        }
    }

    protected abstract void release();
}
