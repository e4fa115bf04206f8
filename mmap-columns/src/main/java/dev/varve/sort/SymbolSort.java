package dev.varve.sort;

import dev.varve.memory.Arena;
import dev.varve.vector.Chunk;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The usual sort, by a symbol and then by keys that are in order already, as one counting pass straight over the
 * blocks.
 */
final class SymbolSort {
    private SymbolSort() {}

    /** Whether a column of words has no nulls and never falls. */
    static boolean ascends(Vec[] blocks) {
        Chunk chunk = Chunk.ofThread();
        long last = Long.MIN_VALUE;
        for (Vec block : blocks) {
            for (int first = 0; first < block.rows(); first += Chunk.ROWS) {
                int count = Math.min(Chunk.ROWS, block.rows() - first);
                long[] words = chunk.words(block, first, count);
                if (block.validity() != null || words[0] < last || falls(words, count)) {
                    return false;
                }
                last = words[count - 1];
            }
        }
        return true;
    }

    /** The addresses of all rows of some coded blocks without nulls, by the ranks of their codes. */
    static ByteBuffer addresses(Vec[] blocks, int[] ranks, int rows, Arena arena) {
        int[] next = new int[ranks.length];
        forEachChunk(blocks, (codes, count, address) -> count(codes, count, next));
        int[] starts = new int[ranks.length + 1];
        for (int code = 0; code < ranks.length; code++) {
            starts[ranks[code] + 1] += next[code];
        }
        for (int rank = 1; rank < starts.length; rank++) {
            starts[rank] += starts[rank - 1];
        }
        Arrays.setAll(next, code -> starts[ranks[code]]);
        ByteBuffer order = arena.allocate((long) rows * Integer.BYTES);
        forEachChunk(blocks, (codes, count, address) -> place(codes, count, address, next, order));
        return order;
    }

    private interface Codes {
        void accept(int[] codes, int count, int firstAddress);
    }

    private static void forEachChunk(Vec[] blocks, Codes action) {
        Chunk chunk = Chunk.ofThread();
        for (int block = 0; block < blocks.length; block++) {
            for (int first = 0; first < blocks[block].rows(); first += Chunk.ROWS) {
                int count = Math.min(Chunk.ROWS, blocks[block].rows() - first);
                action.accept(chunk.integers(blocks[block], first, count), count, (block << Vec.ROW_BITS) | first);
            }
        }
    }

    private static boolean falls(long[] words, int count) {
        for (int i = 1; i < count; i++) {
            if (words[i] < words[i - 1]) {
                return true;
            }
        }
        return false;
    }

    private static void count(int[] codes, int count, int[] counts) {
        for (int i = 0; i < count; i++) {
            counts[codes[i]]++;
        }
    }

    private static void place(int[] codes, int count, int firstAddress, int[] next, ByteBuffer order) {
        for (int i = 0; i < count; i++) {
            order.putInt(next[codes[i]]++ << 2, firstAddress + i);
        }
    }
}
