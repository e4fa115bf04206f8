package dev.varve.engine;

import dev.varve.store.Snapshot;

/** An open database. Thread-safe. */
public sealed interface Engine extends AutoCloseable permits Writer, Follower {
    /** Every row acknowledged before the call. */
    Snapshot snapshot();

    @Override
    void close();
}
