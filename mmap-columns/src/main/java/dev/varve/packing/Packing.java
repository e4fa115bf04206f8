package dev.varve.packing;

import dev.varve.codec.Codec;
import dev.varve.vector.Vec;

/**
 * How a segment's blocks are compressed.
 *
 * @param block a block has as many rows as 2^{@code block} bytes hold longs, up to the most that any block has
 */
public record Packing(String algorithm, int block, int level) {
    /** Reads what {@link #toString} wrote. */
    public static Packing parse(String text) {
        String[] parts = text.split(" ", -1);
        return new Packing(parts[0], Integer.parseInt(parts[1]), Integer.parseInt(parts[2]));
    }

    public Codec codec() {
        return Codec.named(algorithm, level);
    }

    public int blockRows() {
        return Math.min(Vec.MAX_ROWS, (1 << block) / Long.BYTES);
    }

    @Override
    public String toString() {
        return algorithm + " " + block + " " + level;
    }
}
