package dev.varve.vector;

import dev.varve.memory.Shared;
import java.util.Arrays;

/** Some rows, less those that a newer row with the same key has replaced. */
public record LiveRows(Rows rows, RowMask mask) {
    public static LiveRows all(Rows rows) {
        return new LiveRows(rows, RowMask.ALL);
    }

    /** Some consecutive blocks. */
    public LiveRows slice(int fromBlock, int toBlock) {
        return new LiveRows(new Slice(rows, fromBlock, toBlock - fromBlock), mask.slice(fromBlock, toBlock));
    }

    public int count() {
        int count = 0;
        for (int block = 0; block < rows.blockCount(); block++) {
            long[] shown = mask.block(block);
            count += shown == null
                    ? rows.blockRows(block)
                    : Arrays.stream(shown).mapToInt(Long::bitCount).sum();
        }
        return count;
    }

    private record Slice(Rows whole, int firstBlock, int blockCount) implements Rows {
        @Override
        public int blockStart(int block) {
            return whole.blockStart(firstBlock + block) - whole.blockStart(firstBlock);
        }

        @Override
        public Vec block(Column column, int block) {
            return whole.block(column, firstBlock + block);
        }

        @Override
        public Shared hold(Column column, int block) {
            return whole.hold(column, firstBlock + block);
        }
    }
}
