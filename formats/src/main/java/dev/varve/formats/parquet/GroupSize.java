package dev.varve.formats.parquet;

import dev.varve.memory.Arena;
import dev.varve.type.Layout;
import dev.varve.vector.BlockStream;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import java.util.List;

/**
 * How a table's rows are cut into pages and row groups. A row group is held in memory while it is written, so it is
 * about the same in bytes however wide the table or long its values.
 *
 * @param blocks the pages of each column in a row group
 */
record GroupSize(int blockRows, int blocks) {
    /** A block ends when its strings and lists reach this, in all columns together. */
    static final long VARIABLE_BYTES = 2 << 20;

    private static final long GROUP_BYTES = 32 << 20;
    private static final int MOST_BLOCKS = 8;
    private static final int FEWEST_BLOCK_ROWS = 256;

    static GroupSize of(List<Column> columns, BlockStream content) {
        long rowBytes = columns.stream()
                .mapToLong(column -> bytesOfARow(column, content))
                .sum();
        int rows =
                (int) Math.max(FEWEST_BLOCK_ROWS, Math.min((long) MOST_BLOCKS * Vec.MAX_ROWS, GROUP_BYTES / rowBytes));
        return new GroupSize(Math.min(Vec.MAX_ROWS, Integer.highestOneBit(rows)), Math.max(1, rows / Vec.MAX_ROWS));
    }

    /** A symbol costs its text where there are so many that a row group may repeat none. */
    private static long bytesOfARow(Column column, BlockStream content) {
        if (column.type().layout() != Layout.CODED) {
            return Math.max(Integer.BYTES, column.type().width());
        }
        try (Arena arena = new Arena()) {
            Vec dictionary = content.builder(column, arena).build().dictionary();
            long text = dictionary.offset(dictionary.rows());
            return Integer.BYTES + (text > VARIABLE_BYTES ? 4 * text / dictionary.rows() : 0);
        }
    }
}
