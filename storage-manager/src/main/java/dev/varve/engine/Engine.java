package dev.varve.engine;

import dev.varve.migration.Outlook;
import dev.varve.store.Snapshot;
import java.util.List;

/** An open database. Thread-safe. */
public sealed interface Engine extends AutoCloseable permits Writer, Reader, InventoryReader {
    /** Every row acknowledged before the call. */
    Snapshot snapshot();

    /** What a migration would start with now. */
    List<Outlook.Explained> planMigration();

    @Override
    void close();
}
