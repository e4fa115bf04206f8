package dev.varve.vector;

import org.jspecify.annotations.Nullable;

/** Fetches values by address from blocks of one width. */
public final class Gather {
    /** Up to this many blocks are first copied into one array, which brings them into the cache in order. */
    public static final int MOST_STAGED_BLOCKS = 8;

    private static final int LEAST_STAGED_FETCHES = 4096;
    private static final ThreadLocal<Stage> STAGE = ThreadLocal.withInitial(Stage::new);

    private final Vec[] blocks;
    private final boolean staged;

    public Gather(Vec[] blocks) {
        this(blocks, 0);
    }

    /** For a number of fetches that the thread makes before it starts another gather. */
    Gather(Vec[] blocks, int fetches) {
        this.blocks = blocks;
        this.staged = blocks.length > 1 && blocks.length <= MOST_STAGED_BLOCKS && fetches >= LEAST_STAGED_FETCHES;
    }

    /** The raw values of eight bytes at {@code count} addresses from {@code first} on. */
    void longs(int[] addresses, int first, int count, long[] out) {
        if (staged) {
            pick(STAGE.get().longs(blocks), addresses, first, count, out);
            return;
        }
        for (int i = 0; i < count; i++) {
            int address = addresses[first + i];
            out[i] = blocks[address >>> Vec.ROW_BITS].values().getLong((address & Vec.ROW_MASK) << 3);
        }
    }

    /** As {@link Vec#integer}, for values or codes of up to four bytes. */
    void integers(int[] addresses, int first, int count, int[] out) {
        if (staged && blocks[0].isCoded() && blocks[0].dictionary().rows() <= Character.MAX_VALUE) {
            pick(STAGE.get().codes(blocks), addresses, first, count, out);
        } else if (staged) {
            long[] values = STAGE.get().longs(blocks);
            for (int i = 0; i < count; i++) {
                out[i] = (int) values[addresses[first + i]];
            }
        } else {
            for (int i = 0; i < count; i++) {
                int address = addresses[first + i];
                out[i] = (int) blocks[address >>> Vec.ROW_BITS].integer(address & Vec.ROW_MASK);
            }
        }
    }

    /** The words at up to a chunk of addresses, in the thread's chunk. Consecutive addresses are copied in bulk. */
    public long[] words(int[] addresses, int count) {
        Chunk chunk = Chunk.ofThread();
        int first = addresses[0];
        int scattered = (first ^ addresses[count - 1]) >>> Vec.ROW_BITS;
        for (int i = 0; i < count; i++) {
            scattered |= addresses[i] - i - first;
        }
        if (scattered == 0) {
            return chunk.words(blocks[first >>> Vec.ROW_BITS], first & Vec.ROW_MASK, count);
        }
        long[] words = chunk.longs();
        for (int i = 0; i < count; i++) {
            words[i] = blocks[addresses[i] >>> Vec.ROW_BITS].word(addresses[i] & Vec.ROW_MASK);
        }
        return words;
    }

    private static void pick(long[] values, int[] addresses, int first, int count, long[] out) {
        for (int i = 0; i < count; i++) {
            out[i] = values[addresses[first + i]];
        }
    }

    private static void pick(char[] codes, int[] addresses, int first, int count, int[] out) {
        for (int i = 0; i < count; i++) {
            out[i] = codes[addresses[first + i]];
        }
    }

    /** A thread's copy of the blocks that it last gathered from, by address. Narrow codes stay in a nearer cache. */
    private static final class Stage {
        private long[] longs = {};
        private char[] codes = {};
        private Vec @Nullable [] heldAsLongs;
        private Vec @Nullable [] heldAsCodes;

        long[] longs(Vec[] blocks) {
            if (heldAsLongs != blocks) {
                heldAsLongs = blocks;
                if (longs.length < blocks.length * Vec.MAX_ROWS) {
                    longs = new long[blocks.length * Vec.MAX_ROWS];
                }
                for (int block = 0; block < blocks.length; block++) {
                    RawValues.load(blocks[block], 0, blocks[block].rows(), longs, block << Vec.ROW_BITS);
                }
            }
            return longs;
        }

        char[] codes(Vec[] blocks) {
            if (heldAsCodes != blocks) {
                heldAsCodes = blocks;
                if (codes.length < blocks.length * Vec.MAX_ROWS) {
                    codes = new char[blocks.length * Vec.MAX_ROWS];
                }
                for (int block = 0; block < blocks.length; block++) {
                    for (int first = 0; first < blocks[block].rows(); first += Chunk.ROWS) {
                        int count = Math.min(Chunk.ROWS, blocks[block].rows() - first);
                        narrow(
                                Chunk.ofThread().integers(blocks[block], first, count),
                                count,
                                codes,
                                (block << Vec.ROW_BITS) + first);
                    }
                }
            }
            return codes;
        }

        private static void narrow(int[] wide, int count, char[] out, int at) {
            for (int i = 0; i < count; i++) {
                out[at + i] = (char) wide[i];
            }
        }
    }
}
