package dev.varve.spi;

import org.jspecify.annotations.Nullable;

/** What a custom function returns, which it gets from its call. Varve implements this. */
public interface Result {
    /** Rows that are held in memory. Varve implements this, and may add methods. */
    interface Table extends Result {
        /** Adds a column, of a type as an assembly names it. All come before the first row. */
        Table column(String name, String type);

        /**
         * Adds a row: for each column null, or the object that {@link dev.varve.RowCursor#value(int)} has for its type.
         */
        Table row(@Nullable Object... values);
    }
}
