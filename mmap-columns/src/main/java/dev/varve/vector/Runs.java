package dev.varve.vector;

import java.nio.ByteBuffer;

/**
 * The parted index: the runs of equal values in a sorted column. Run 0 is the nulls, and may be empty.
 *
 * <pre>
 * for each run: the value's word (int64) | the row after its last (int32)
 * </pre>
 */
public record Runs(ByteBuffer entries) {
    public static final int ENTRY_BYTES = Long.BYTES + Integer.BYTES;

    public int count() {
        return entries.limit() / ENTRY_BYTES;
    }

    public long word(int run) {
        return entries.getLong(run * ENTRY_BYTES);
    }

    public int start(int run) {
        return run == 0 ? 0 : end(run - 1);
    }

    public int end(int run) {
        return entries.getInt(run * ENTRY_BYTES + Long.BYTES);
    }

    public int runOf(int row) {
        return Search.first(0, count(), run -> end(run) > row);
    }
}
