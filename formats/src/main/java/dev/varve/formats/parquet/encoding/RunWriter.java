package dev.varve.formats.parquet.encoding;

import dev.varve.formats.text.Bytes;
import java.util.Arrays;

/** Writes the mix of repeated and bit-packed runs that {@link RunReader} reads. */
public final class RunWriter {
    private static final int GROUP = 8;

    /** As other writers have it, so that a run's header is one byte. */
    private static final int MOST_PACKED = 63 * GROUP;

    private RunWriter() {}

    public static void write(int[] values, int count, int width, Bytes out) {
        long[] scratch = new long[Math.min(MOST_PACKED, count + GROUP)];
        int from = 0;
        for (int at = 0; at < count; ) {
            int end =
                    at + GROUP <= count && values[at] == values[at + GROUP - 1] ? endOfRepeats(values, at, count) : at;
            if (end - at >= GROUP) {
                pack(values, from, at, width, scratch, out);
                repeat(values[at], end - at, width, out);
                from = end;
                at = end;
            } else {
                at = Math.min(count, at + GROUP);
                if (at - from == MOST_PACKED || at == count) {
                    pack(values, from, at, width, scratch, out);
                    from = at;
                }
            }
        }
    }

    public static void repeat(int value, int count, int width, Bytes out) {
        Packed.addVarint((long) count << 1, out);
        out.addWord(value, (width + 7) / Byte.SIZE);
    }

    private static int endOfRepeats(int[] values, int from, int count) {
        int end = from + 1;
        while (end < count && values[end] == values[from]) {
            end++;
        }
        return end;
    }

    /** Only the last run of a page may need padding. */
    private static void pack(int[] values, int from, int to, int width, long[] scratch, Bytes out) {
        int groups = (to - from + GROUP - 1) / GROUP;
        if (groups > 0) {
            for (int i = from; i < to; i++) {
                scratch[i - from] = values[i];
            }
            Arrays.fill(scratch, to - from, groups * GROUP, 0);
            Packed.addVarint(((long) groups << 1) | 1, out);
            Packed.addBits(scratch, 0, groups * GROUP, width, out);
        }
    }
}
