package dev.varve.vector;

import dev.varve.memory.Shared;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/** Some rows of a table, as a sequence of blocks, none of them empty: a segment, or rows in memory. */
public interface Rows {
    /** With this many blocks, every address is a positive {@code int}. */
    int MAX_BLOCKS = 1 << (31 - Vec.ROW_BITS);

    int blockCount();

    /** The number of the first row of a block; {@code blockStart(blockCount())} is the number of rows. */
    int blockStart(int block);

    /**
     * A block's values, valid at least until the thread has asked for two other blocks of the column. All blocks of a
     * coded column have the same dictionary object.
     */
    Vec block(Column column, int block);

    /** Keeps what {@link #block} gives this thread valid until the result is closed, or the rows are. */
    default Shared hold(Column column, int block) {
        return Shared.of(List.of());
    }

    /**
     * Says that only these blocks, in ascending order, will be read, and of which columns surely, for fetching ahead.
     */
    default void expect(int[] blocks, List<Column> columns) {}

    /** The block that holds a row. */
    default int blockOf(int row) {
        return Search.first(0, blockCount(), block -> blockStart(block + 1) > row);
    }

    default Vec dictionary(Column column) {
        return block(column, 0).dictionary();
    }

    /** Whether primary keys, if the table has them, have been applied among these rows. */
    default boolean hasOneRowPerKey() {
        return false;
    }

    default Stats stats(Column column, int block) {
        return Stats.UNKNOWN;
    }

    /** Whether a coded column's codes are in the order of their text. */
    default boolean hasSortedDictionary(Column column) {
        return false;
    }

    /** A test of hashes that is false only for values that the block lacks. Empty if the column has no such index. */
    default Optional<LongPredicate> filter(Column column, int block) {
        return Optional.empty();
    }

    default Arrangement arrangement() {
        return Arrangement.ARRIVAL;
    }

    default int rowCount() {
        return blockStart(blockCount());
    }

    default int blockRows(int block) {
        return blockStart(block + 1) - blockStart(block);
    }

    /** For rows in memory, whose blocks all stay valid. */
    default Vec[] blocks(Column column) {
        return IntStream.range(0, blockCount())
                .mapToObj(block -> block(column, block))
                .toArray(Vec[]::new);
    }

    default Vec[] block(List<Column> columns, int block) {
        return columns.stream().map(column -> block(column, block)).toArray(Vec[]::new);
    }
}
