package dev.varve.archive;

import dev.varve.schema.Table;
import dev.varve.vector.MemoryRows;

/**
 * What a load or a delete does, written down for the archive, since the journal has only its position. It is a log like
 * a journal file: the {@link Intent}, an entry for each block of a load's rows, and last an entry with no rows that has
 * the position.
 */
public interface Recording extends AutoCloseable {
    Recording NONE = new Recording() {};

    default boolean keepsRows() {
        return false;
    }

    default void add(Table table, MemoryRows rows) {}

    /** Makes it durable as the change at a position. It counts only if that change is then committed. */
    default void prepare(long position) {}

    @Override
    default void close() {}
}
