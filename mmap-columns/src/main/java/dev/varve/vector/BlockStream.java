package dev.varve.vector;

import dev.varve.memory.Arena;
import java.util.Iterator;

/** Rows that are produced a block at a time, each column on its own, so that columns can be made in parallel. */
public interface BlockStream {
    /** A builder for {@link Recipe#fill}. That of a coded column has the final, sorted dictionary from the start. */
    VecBuilder builder(Column column, Arena arena);

    /** The blocks from the first. Every call gives the same ones. */
    Iterator<Recipe> recipes();

    /** Where the rows of one block come from. Thread-safe. */
    interface Recipe {
        int rows();

        void fill(Column column, VecBuilder into);
    }
}
