package dev.varve.vector;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Fetches values by address from blocks of one width.
 */
public final class Gather {
    /** Up to this many blocks are first copied into one array, which brings them into the cache in order. */
    public static final int MOST_STAGED_BLOCKS = 8;

    private static final int LEAST_STAGED_FETCHES = 4096;
    private static final ThreadLocal<Stage> STAGE = ThreadLocal.withInitial(Stage::new);

    private final long @Nullable [] staged;
    private final Vec[] blocks;
    private final ByteBuffer[] values;

    public Gather(Vec[] blocks) {
        this(blocks, 0);
    }

    /** For a number of fetches that the thread makes before it starts another gather. */
    Gather(Vec[] blocks, int fetches) {
        boolean worthStaging =
                blocks.length > 1 && blocks.length <= MOST_STAGED_BLOCKS && fetches >= LEAST_STAGED_FETCHES;
        this.staged = worthStaging ? STAGE.get().holding(blocks) : null;
        this.blocks = blocks;
        this.values = new ByteBuffer[blocks.length];
        Arrays.setAll(values, block -> blocks[block].values());
    }

    /** The raw values of eight bytes at {@code count} addresses from {@code first} on. */
    void longs(int[] addresses, int first, int count, long[] out) {
        if (staged != null) {
            for (int i = 0; i < count; i++) {
                out[i] = staged[addresses[first + i]];
            }
            return;
        }
        for (int i = 0; i < count; i++) {
            int address = addresses[first + i];
            out[i] = values[address >>> Vec.ROW_BITS].getLong((address & Vec.ROW_MASK) << 3);
        }
    }

    /** As {@link Vec#integer}, for values or codes of up to four bytes. */
    void integers(int[] addresses, int first, int count, int[] out) {
        if (staged != null) {
            for (int i = 0; i < count; i++) {
                out[i] = (int) staged[addresses[first + i]];
            }
            return;
        }
        for (int i = 0; i < count; i++) {
            int address = addresses[first + i];
            out[i] = (int) blocks[address >>> Vec.ROW_BITS].integer(address & Vec.ROW_MASK);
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

    /** A thread's copy of the raw values of the blocks that it last gathered from, by address. */
    private static final class Stage {
        private long[] values = {};
        private Vec @Nullable [] held;

        long[] holding(Vec[] blocks) {
            if (held != blocks) {
                held = blocks;
                if (values.length < blocks.length * Vec.MAX_ROWS) {
                    values = new long[blocks.length * Vec.MAX_ROWS];
                }
                for (int block = 0; block < blocks.length; block++) {
                    RawValues.load(blocks[block], 0, blocks[block].rows(), values, block << Vec.ROW_BITS);
                }
            }
            return values;
        }
    }
}
