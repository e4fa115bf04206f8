package dev.varve.change;

import dev.varve.memory.Shared;
import java.util.List;
import java.util.function.Supplier;

/** One change on its way to all who follow its tables. It is posted when the change takes its place in the order. */
public final class Notice extends Shared {
    private final Shared memory;
    private final long bytes;
    private final Supplier<List<Delta>> deltas;

    /**
     * Takes over a hold on the rows' memory.
     *
     * @param deltas waits until the change is durable, and fails if it never will be
     */
    public Notice(Shared memory, long bytes, Supplier<List<Delta>> deltas) {
        this.memory = memory;
        this.bytes = bytes;
        this.deltas = deltas;
    }

    /** Of something that has no rows. */
    public static Notice of(Supplier<List<Delta>> deltas) {
        return new Notice(Shared.of(List.of()), 0, deltas);
    }

    /** They are valid while the notice is held. */
    public List<Delta> await() {
        return deltas.get();
    }

    long bytes() {
        return bytes;
    }

    @Override
    protected void release() {
        memory.close();
    }
}
