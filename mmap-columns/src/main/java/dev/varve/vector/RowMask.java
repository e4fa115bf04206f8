package dev.varve.vector;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of some {@link Rows} that are still current. All are, until hidden. */
public final class RowMask {
    /** Hides nothing, and must not be asked to. */
    public static final RowMask ALL = new RowMask(0);

    private final long[] @Nullable [] shown;

    public RowMask(int blocks) {
        shown = new long[blocks][];
    }

    public void hide(int block, int blockRows, int row) {
        if (shown[block] == null) {
            shown[block] = new long[Bits.wordsFor(blockRows)];
            Bits.set(shown[block], 0, blockRows);
        }
        Bits.clear(shown[block], row);
    }

    /** A set bit for each current row of a block, or null if all are. */
    public long @Nullable [] block(int block) {
        return block < shown.length ? shown[block] : null;
    }

    public boolean shows(int block, int row) {
        long[] bits = block(block);
        return bits == null || Bits.get(bits, row);
    }

    public boolean showsAll() {
        return Arrays.stream(shown).allMatch(Objects::isNull);
    }

    /** The mask of some consecutive blocks. */
    public RowMask slice(int fromBlock, int toBlock) {
        RowMask slice = new RowMask(toBlock - fromBlock);
        for (int block = fromBlock; block < toBlock; block++) {
            long[] bits = block(block);
            if (bits != null) {
                slice.shown[block - fromBlock] = bits;
            }
        }
        return slice;
    }
}
