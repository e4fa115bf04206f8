package dev.varve.segment;

import dev.varve.memory.Arena;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Where a segment's bytes are, and how its blocks are read from them. Every extent is checked. Thread-safe. */
public interface SegmentBody extends AutoCloseable {
    SegmentMeta meta();

    /** Whether blocks are decoded into memory. If not, they lie in mappings and stay valid until this is closed. */
    boolean decodes();

    /** An extent of the runs or of a column's Bloom filters. */
    ByteBuffer index(FileMap file, int extent);

    Vec dictionary(SegmentMeta.StoredColumn column, Arena arena);

    /** {@code wanted} says which other blocks are likely to be read soon. */
    Vec block(SegmentMeta.StoredColumn column, int block, @Nullable Vec dictionary, IntPredicate wanted, Arena arena);

    /** Says that a block of some columns is about to be read. */
    default void readAhead(List<SegmentMeta.StoredColumn> columns, int block, IntPredicate wanted) {}

    /** Whether bytes that have been checked may no longer be what they were. */
    default boolean hasChanged() {
        return false;
    }

    @Override
    void close();
}
