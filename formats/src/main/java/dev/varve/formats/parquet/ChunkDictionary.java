package dev.varve.formats.parquet;

import dev.varve.vector.Bytes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The distinct raw values of one column in one row group, numbered in order of first appearance. */
final class ChunkDictionary {
    private final int most;
    private final int[] slots;
    private final long[] entries;
    private int size;

    private ChunkDictionary(int most) {
        this.most = most;
        this.slots = new int[4 * Integer.highestOneBit(most + 1)];
        this.entries = new long[most];
    }

    /** Empty if there are more than {@code most} values, or none. */
    static Optional<ChunkDictionary> of(List<long[]> pages, int most) {
        ChunkDictionary dictionary = new ChunkDictionary(most);
        for (long[] page : pages) {
            for (long value : page) {
                if (dictionary.indexOf(value) < 0) {
                    return Optional.empty();
                }
            }
        }
        return dictionary.size == 0 ? Optional.empty() : Optional.of(dictionary);
    }

    long[] entries() {
        return Arrays.copyOf(entries, size);
    }

    /** A page's values as indexes: their width in bits, and then their runs. */
    byte[] encode(long[] page) {
        int bits = Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(size - 1));
        return Pages.bytes(out -> {
            out.write(bits);
            out.write(Pages.runs(bits, page.length, i -> indexOf(page[i])));
        });
    }

    static long[] decode(ByteBuffer page, int count, long[] entries) {
        int[] indexes = Pages.readRuns(page, page.get(), count);
        long[] raw = new long[count];
        for (int i = 0; i < count; i++) {
            raw[i] = entries[indexes[i]];
        }
        return raw;
    }

    /** Adds a new value, or gives -1 if there is no room. */
    private int indexOf(long value) {
        int slot = (int) Bytes.mix(value) & (slots.length - 1);
        while (slots[slot] != 0 && entries[slots[slot] - 1] != value) {
            slot = (slot + 1) & (slots.length - 1);
        }
        if (slots[slot] == 0 && size < most) {
            entries[size] = value;
            slots[slot] = ++size;
        }
        return slots[slot] - 1;
    }
}
