package dev.varve.pipeline;

import dev.varve.vector.MemoryTable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Passes blocks on, in pieces where they would be too large. A piece is made only when it is asked for. */
final class Cutting implements Blocks {
    /** Says where the piece that starts at a row ends. */
    @FunctionalInterface
    interface Reach {
        int end(Block block, int from);
    }

    private final Blocks input;
    private final Reach reach;
    private @Nullable Block current;
    private int from;

    Cutting(Blocks input, Reach reach) {
        this.input = input;
        this.reach = reach;
    }

    /** Cuts blocks whose symbols would be too much once they are spelt out. */
    static Blocks bySpeltSize(Blocks input) {
        return new Cutting(
                input,
                (block, from) -> Arrays.stream(block.vecs())
                        .filter(vec ->
                                vec.isCoded() && !vec.spellsInLessThan(MemoryTable.FULL_BLOCK_BYTES, block.rows()))
                        .mapToInt(vec -> MemoryTable.blockEnd(from, block.rows(), vec::speltBytes))
                        .min()
                        .orElse(block.rows()));
    }

    @Override
    public @Nullable Block next() {
        if (current == null) {
            current = input.next();
            from = 0;
        }
        Block block = current;
        if (block == null) {
            return null;
        }
        int start = from;
        from = reach.end(block, start);
        if (from < block.rows()) {
            return block.copy(start, from);
        }
        current = null;
        if (start == 0) {
            return block;
        }
        try (block) {
            return block.copy(start, from);
        }
    }

    @Override
    public void close() {
        if (current != null) {
            current.close();
            current = null;
        }
        input.close();
    }
}
