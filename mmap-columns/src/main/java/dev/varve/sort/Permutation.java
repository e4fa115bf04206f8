package dev.varve.sort;

import dev.varve.memory.Arena;
import dev.varve.memory.Buffer;
import dev.varve.vector.Bits;
import dev.varve.vector.Chunk;
import dev.varve.vector.LiveRows;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The addresses of some rows, off-heap, reordered by one stable radix pass after another. A pass over keys that are
 * in order already costs one read, and one over symbol ranks is a single counting sort.
 */
final class Permutation {
    /** Two arrays of addresses and two of keys. */
    static final int MOST_BYTES_PER_ROW = 2 * (Integer.BYTES + Long.BYTES);

    private static final int CHUNK = Chunk.ROWS;
    private static final int COUNTING_BITS = 16;
    private static final int DIGIT_BITS = 11;

    /** Looks up a key for each of up to a chunk of addresses. */
    @FunctionalInterface
    interface Keys {
        void load(int[] addresses, int count, long[] keys);
    }

    @FunctionalInterface
    private interface ChunkAction {
        void accept(int first, int count);
    }

    private final Arena arena;
    private final int size;
    private final int[] addresses;
    private final long[] keys;
    private ByteBuffer order;
    private ByteBuffer spare = Buffer.EMPTY;
    private final Buffer wideKeys;
    private final Buffer spareWideKeys;

    /** Starts with the live rows in their own order. */
    Permutation(LiveRows input, Arena arena) {
        this(arena.allocate((long) input.count() * Integer.BYTES), input.count(), arena);
        int next = 0;
        for (int block = 0; block < input.rows().blockCount(); block++) {
            next = list(block, input.rows().blockRows(block), input.mask().block(block), next);
        }
    }

    /** Starts with some addresses. */
    Permutation(ByteBuffer order, int size, Arena arena) {
        this.arena = arena;
        this.size = size;
        this.addresses = new int[Math.min(size, CHUNK)];
        this.keys = new long[addresses.length];
        this.order = order;
        this.wideKeys = new Buffer(arena);
        this.spareWideKeys = new Buffer(arena);
    }

    int size() {
        return size;
    }

    int address(int position) {
        return order.getInt(position << 2);
    }

    void addresses(int position, int count, int[] into) {
        order.asIntBuffer().get(position, into, 0, count);
    }

    void sortBy(Keys source) {
        Survey survey = new Survey();
        forEachChunk(source, (first, count) -> survey.see(keys, count));
        if (survey.ascends) {
            return;
        }
        if (spare.capacity() == 0) {
            spare = arena.allocate((long) size * Integer.BYTES);
        }
        int bits = Long.SIZE - Long.numberOfLeadingZeros(survey.max - survey.min);
        if (bits <= COUNTING_BITS) {
            count(source, survey.min, (int) (survey.max - survey.min) + 1);
        } else {
            radix(source, survey.min, bits);
        }
    }

    private int list(int block, int rows, long @Nullable [] shown, int first) {
        int next = first;
        for (int row = 0; row < rows; row++) {
            if (shown == null || Bits.get(shown, row)) {
                order.putInt(next++ << 2, (block << Vec.ROW_BITS) | row);
            }
        }
        return next;
    }

    private void count(Keys source, long min, int buckets) {
        int[] next = new int[buckets];
        forEachChunk(source, (first, count) -> {
            for (int i = 0; i < count; i++) {
                next[(int) (keys[i] - min)]++;
            }
        });
        toStarts(next);
        ByteBuffer out = spare;
        forEachChunk(source, (first, count) -> {
            for (int i = 0; i < count; i++) {
                out.putInt(next[(int) (keys[i] - min)]++ << 2, addresses[i]);
            }
        });
        swapOrders();
    }

    private void radix(Keys source, long min, int bits) {
        int mask = (1 << DIGIT_BITS) - 1;
        int[][] next = new int[(bits + DIGIT_BITS - 1) / DIGIT_BITS][mask + 1];
        ByteBuffer loaded = wideKeys.reserve((long) size * Long.BYTES);
        forEachChunk(source, (first, count) -> {
            for (int i = 0; i < count; i++) {
                long key = keys[i] - min;
                loaded.putLong((first + i) << 3, key);
                for (int digit = 0; digit < next.length; digit++) {
                    next[digit][(int) (key >>> (digit * DIGIT_BITS)) & mask]++;
                }
            }
        });
        ByteBuffer[] sides = {loaded, spareWideKeys.reserve((long) size * Long.BYTES)};
        int side = 0;
        for (int digit = 0; digit < next.length; digit++) {
            if (Arrays.stream(next[digit]).noneMatch(count -> count == size)) {
                toStarts(next[digit]);
                scatter(sides[side], sides[1 - side], digit * DIGIT_BITS, next[digit]);
                side = 1 - side;
            }
        }
    }

    private void scatter(ByteBuffer fromKeys, ByteBuffer toKeys, int shift, int[] next) {
        for (int i = 0; i < size; i++) {
            long key = fromKeys.getLong(i << 3);
            int position = next[(int) (key >>> shift) & (next.length - 1)]++;
            toKeys.putLong(position << 3, key);
            spare.putInt(position << 2, order.getInt(i << 2));
        }
        swapOrders();
    }

    private void forEachChunk(Keys source, ChunkAction action) {
        for (int first = 0; first < size; first += CHUNK) {
            int count = Math.min(CHUNK, size - first);
            addresses(first, count, addresses);
            source.load(addresses, count, keys);
            action.accept(first, count);
        }
    }

    private void swapOrders() {
        ByteBuffer sorted = spare;
        spare = order;
        order = sorted;
    }

    private static void toStarts(int[] counts) {
        int start = 0;
        for (int bucket = 0; bucket < counts.length; bucket++) {
            int count = counts[bucket];
            counts[bucket] = start;
            start += count;
        }
    }

    private static final class Survey {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        boolean ascends = true;

        void see(long[] keys, int count) {
            long least = min;
            long greatest = max;
            boolean inOrder = ascends;
            for (int i = 0; i < count; i++) {
                inOrder &= keys[i] >= greatest;
                least = Math.min(least, keys[i]);
                greatest = Math.max(greatest, keys[i]);
            }
            min = least;
            max = greatest;
            ascends = inOrder;
        }
    }
}
