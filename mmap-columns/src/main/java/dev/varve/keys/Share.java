package dev.varve.keys;

import dev.varve.memory.MemoryLimit;
import dev.varve.type.Layout;
import dev.varve.vector.Bytes;
import dev.varve.vector.Column;
import dev.varve.vector.Rows;
import dev.varve.vector.Vec;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The keys that one pass takes, when there are too many to hold at once and they are split by hash. */
record Share(int pass, int passes) {
    private static final long MOST_TEXT_BYTES = 1L << 29;

    /** Enough shares that the keys of these inputs in any one fit the limit. */
    static List<Share> split(List<? extends Rows> held, List<Column> keys, MemoryLimit limit) {
        long rows = 0;
        long text = 0;
        for (Rows input : held) {
            rows += input.rowCount();
            for (Column key : keys) {
                text += textBytes(input, key);
            }
        }
        long heap =
                rows * KeyIndex.heapBytesPerKey(keys.stream().map(Column::type).toList());
        long needed = Math.max(heap / limit.heapBytes(), 2 * text / Math.min(2 * MOST_TEXT_BYTES, limit.bytes()));
        // A pass may always hold a block's worth of keys, as every other step may hold a block.
        int passes = 1 + (int) Math.min(needed, rows / Vec.MAX_ROWS);
        return IntStream.range(0, passes)
                .mapToObj(pass -> new Share(pass, passes))
                .toList();
    }

    boolean takes(Vec[] keys, int row) {
        if (passes == 1) {
            return true;
        }
        long hash = 0;
        for (Vec key : keys) {
            hash = Bytes.mix(hash + (key.isNull(row) ? 0 : key.hash(row)));
        }
        return Math.floorMod(hash, passes) == pass;
    }

    private static long textBytes(Rows input, Column key) {
        if (key.type().isWord()) {
            return 0;
        }
        Stream<Vec> holders = key.type().layout() == Layout.CODED
                ? Stream.of(input.dictionary(key))
                : IntStream.range(0, input.blockCount()).mapToObj(block -> input.block(key, block));
        return holders.mapToLong(vec -> vec.variableBytes(0, vec.rows()) + (long) vec.width() * vec.rows())
                .sum();
    }
}
