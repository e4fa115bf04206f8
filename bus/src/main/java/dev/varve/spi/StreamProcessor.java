package dev.varve.spi;

import dev.varve.Query;
import dev.varve.RowCursor;
import dev.varve.Update;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a table in memory that is derived from some stored ones. Name the class under {@code sm.processors} in the
 * assembly. It needs a public constructor with no arguments, and is found on the class path or in the jar that
 * {@code KXI_CUSTOM_FILE} names.
 *
 * <p>One thread makes all the calls. A processor needs no state of its own on disk: whenever its table may be wrong, a
 * new instance is started and given the day's rows again. That happens at a restart, after it throws or falls behind,
 * and after a load or a delete that it cannot be given. Ingest never waits for it.
 */
public interface StreamProcessor {
    /** The derived table is empty. The day's rows so far come next, as one append for each partitioned source. */
    void start(Context context);

    /** An append, or for a table with primary keys an upsert or a delete. It is durable. */
    void batch(Update update);

    /** The batches that follow are of the next day. */
    default void endOfDay() {}

    /**
     * A processor's table and surroundings. Changes to the table are seen and published together, when the call that
     * made them returns. Values are null, or the objects that {@link RowCursor#value(int)} has. Varve implements this,
     * and may add methods.
     */
    interface Context {
        Map<String, String> properties();

        /**
         * Queries the rows that will not come as batches: those from before the day, and all of a table that is not
         * partitioned. Only during {@link StreamProcessor#start}, at whose end the cursor is closed.
         */
        RowCursor history(Query query);

        /** The row that has these values of the primary keys. */
        Optional<List<@Nullable Object>> get(@Nullable Object... key);

        /** Adds a row, in place of any that has its keys. */
        void put(@Nullable Object... row);

        void remove(@Nullable Object... key);

        void clear();

        /** Has a new instance started when this batch returns: the way to deal with a change that is hard to undo. */
        void restart();
    }
}
