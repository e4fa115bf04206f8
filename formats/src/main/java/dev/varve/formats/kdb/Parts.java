package dev.varve.formats.kdb;

import dev.varve.memory.Arena;
import org.jspecify.annotations.Nullable;

/** Opens a table's parts in order. Each may hold memory in the arena. */
interface Parts {
    /** Null after the last. */
    @Nullable
    Part next(Arena arena);

    /** The share of all parts that has been read, given that of the last one. */
    double fraction(double ofLast);
}
