package dev.varve.formats.parquet.encoding;

import dev.varve.formats.text.Bytes;
import java.util.Arrays;

/** Writes the bit-packed differences that {@link DeltaReader} reads. */
public final class DeltaWriter {
    private static final int BLOCK = 128;
    private static final int MINIBLOCK = 32;

    private DeltaWriter() {}

    /** Differences wrap at {@code bits}, which is 32 or 64. */
    public static void write(long[] values, int count, int bits, Bytes out) {
        Packed.addVarint(BLOCK, out);
        Packed.addVarint(BLOCK / MINIBLOCK, out);
        Packed.addVarint(count, out);
        Packed.addZigzag(count == 0 ? 0 : values[0], out);
        long[] deltas = new long[BLOCK];
        for (int from = 1; from < count; from += BLOCK) {
            writeBlock(values, from, Math.min(BLOCK, count - from), Long.SIZE - bits, deltas, out);
        }
    }

    private static void writeBlock(long[] values, int from, int count, int unused, long[] deltas, Bytes out) {
        long least = Long.MAX_VALUE;
        for (int i = 0; i < count; i++) {
            deltas[i] = (values[from + i] - values[from + i - 1]) << unused >> unused;
            least = Math.min(least, deltas[i]);
        }
        Arrays.fill(deltas, count, BLOCK, least);
        Packed.addZigzag(least, out);
        int widths = out.extend(BLOCK / MINIBLOCK);
        for (int first = 0; first < BLOCK; first += MINIBLOCK) {
            long all = 0;
            for (int i = first; i < first + MINIBLOCK; i++) {
                deltas[i] -= least;
                all |= deltas[i];
            }
            int width = Long.SIZE - Long.numberOfLeadingZeros(all);
            out.array()[widths++] = (byte) width;
            Packed.addBits(deltas, first, MINIBLOCK, width, out);
        }
    }
}
