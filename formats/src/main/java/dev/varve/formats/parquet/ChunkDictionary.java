package dev.varve.formats.parquet;

import dev.varve.formats.parquet.encoding.RunReader;
import dev.varve.formats.parquet.encoding.RunWriter;
import dev.varve.formats.text.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The distinct raw values of one column in one row group, numbered in order of first appearance. */
final class ChunkDictionary {
    private final int most;
    private final List<int[]> pages = new ArrayList<>();

    /** Each is an entry's number plus one, or zero. */
    private int[] slots = new int[64];

    private long[] entries = new long[16];
    private int size;

    ChunkDictionary(int most) {
        this.most = most;
    }

    /** Takes the values of the next page. False if there are now too many, after which it is of no use. */
    boolean add(long[] values, int count) {
        int[] indexes = new int[count];
        for (int i = 0; i < count; i++) {
            int slot = slotOf(values[i]);
            if (slots[slot] != 0) {
                indexes[i] = slots[slot] - 1;
            } else if (size < most) {
                indexes[i] = insert(slot, values[i]);
            } else {
                return false;
            }
        }
        pages.add(indexes);
        return true;
    }

    long[] entries() {
        return Arrays.copyOf(entries, size);
    }

    /** A page's values as indexes: their width in bits, and then their runs. */
    void encode(int page, Bytes out) {
        int bits = Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(size - 1));
        // zstd codes whole bytes, so it gains more from indexes that do not straddle them than the padding costs.
        int width = bits <= Byte.SIZE ? Integer.highestOneBit(2 * bits - 1) : bits;
        out.add(width);
        RunWriter.write(pages.get(page), pages.get(page).length, width, out);
    }

    static long[] decode(ByteBuffer page, int count, long[] entries) {
        long[] raw = new long[count];
        new RunReader(page, page.get()).next(raw, count);
        for (int i = 0; i < count; i++) {
            raw[i] = entries[(int) raw[i]];
        }
        return raw;
    }

    private int slotOf(long value) {
        int mask = slots.length - 1;
        int slot = (int) (((value ^ (value >>> 32)) * 0x9E3779B97F4A7C15L) >>> 33) & mask;
        while (slots[slot] != 0 && entries[slots[slot] - 1] != value) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private int insert(int slot, long value) {
        entries[size] = value;
        slots[slot] = ++size;
        if (size == entries.length) {
            entries = Arrays.copyOf(entries, 2 * size);
            slots = new int[4 * entries.length];
            for (int entry = 0; entry < size; entry++) {
                slots[slotOf(entries[entry])] = entry + 1;
            }
        }
        return size - 1;
    }
}
