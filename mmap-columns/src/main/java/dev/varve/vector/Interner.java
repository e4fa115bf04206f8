package dev.varve.vector;

import dev.varve.memory.Arena;
import dev.varve.type.ColumnType;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A dictionary that grows: it numbers distinct runs of bytes in order of first appearance.
 *
 * <p>Each slot of its hash table has a 64-bit key. Text of up to seven bytes, which is most symbols, is its own key, so
 * finding it takes one comparison and touches nothing else. For longer text the key is a hash.
 */
public final class Interner implements Coder {
    private static final int INLINE_BYTES = 7;
    private static final int TAG_SHIFT = 56;
    private static final long HASHED = 0xFFL << TAG_SHIFT;
    private static final long EMPTY = 0;
    private static final long NOT_INLINE = 1;

    private static final int SMALL_SLOTS = 1 << 15;

    private final VariableBuilder entries;
    private long[] keys = new long[8];
    private int[] codes = new int[8];
    private Vec snapshot;
    private @Nullable Vec translated;
    private int[] translation = {};

    public Interner(Arena arena) {
        entries = new VariableBuilder(ColumnType.STRING, arena);
        snapshot = entries.build();
    }

    public int size() {
        return entries.rows();
    }

    public int textBytes() {
        return entries.used();
    }

    public long heapBytes() {
        return (long) keys.length * (Long.BYTES + Integer.BYTES);
    }

    @Override
    public Vec dictionary() {
        if (snapshot.rows() != size()) {
            snapshot = entries.build();
        }
        return snapshot;
    }

    @Override
    public int codeWidth() {
        return Integer.BYTES;
    }

    @Override
    public int code(ByteBuffer bytes, int from, int length) {
        long key = key(bytes, from, length);
        int slot = slot(key, bytes, from, length);
        return keys[slot] == EMPTY ? add(slot, key, bytes, from, length) : codes[slot];
    }

    /** Takes the ends of up to a {@link Chunk} of texts that lie end to end, and puts their codes in their place. */
    public void codeAll(ByteBuffer bytes, int start, int[] ends, int count) {
        long[] inline = Chunk.ofThread().longs();
        int from = start;
        int i = 0;
        // The last few cannot be read as a whole word.
        int whole = Search.first(0, count, at -> ends[at] > bytes.limit() - Long.BYTES);
        inlineKeys(bytes, start, ends, whole, inline);
        while (i < count) {
            int missed = firstAbsent(inline, i, whole, keys, codes);
            from = missed > i ? ends[missed - 1] : from;
            for (; i < missed; i++) {
                ends[i] = (int) inline[i];
            }
            if (i < count) {
                int end = ends[i];
                ends[i++] = code(bytes, from, end - from);
                from = end;
            }
        }
    }

    /** Longer text gets a key that no slot has. */
    private static void inlineKeys(ByteBuffer bytes, int start, int[] ends, int count, long[] out) {
        int from = start;
        for (int i = 0; i < count; i++) {
            int length = ends[i] - from;
            long key = (bytes.getLong(from) & ((1L << (length << 3)) - 1)) | ((length + 1L) << TAG_SHIFT);
            out[i] = length <= INLINE_BYTES ? key : NOT_INLINE;
            from += length;
        }
    }

    /** Replaces keys by their codes, for as long as each is in its home slot. */
    private static int firstAbsent(long[] wanted, int from, int to, long[] keys, int[] codes) {
        for (int i = from; i < to; i++) {
            int slot = home(wanted[i], keys.length - 1);
            if (keys[slot] != wanted[i]) {
                return i;
            }
            wanted[i] = codes[slot];
        }
        return Math.max(from, to);
    }

    /** The code of some bytes, or {@link #UNKNOWN}. Threads may share an interner that no longer grows. */
    public int find(ByteBuffer bytes, int from, int length) {
        int slot = slot(key(bytes, from, length), bytes, from, length);
        return keys[slot] == EMPTY ? UNKNOWN : codes[slot];
    }

    @Override
    public int[] translation(Vec otherDictionary) {
        if (translated != otherDictionary) {
            translated = otherDictionary;
            translation = new int[otherDictionary.rows()];
            Arrays.fill(translation, UNKNOWN);
        }
        return translation;
    }

    private static long key(ByteBuffer bytes, int from, int length) {
        return length <= INLINE_BYTES
                ? Bytes.prefix(bytes, from, length) | ((length + 1L) << TAG_SHIFT)
                : Bytes.hash(bytes, from, length) | HASHED;
    }

    private int slot(long key, ByteBuffer bytes, int from, int length) {
        int mask = keys.length - 1;
        int slot = home(key, mask);
        while (keys[slot] != key || (length > INLINE_BYTES && !entries.matches(codes[slot], bytes, from, length))) {
            if (keys[slot] == EMPTY) {
                break;
            }
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private static int home(long key, int mask) {
        return (int) (((key ^ (key >>> 29)) * 0x9E3779B97F4A7C15L) >>> 33) & mask;
    }

    private int add(int slot, long key, ByteBuffer bytes, int from, int length) {
        int code = size();
        entries.appendBytes(bytes, from, length);
        keys[slot] = key;
        codes[slot] = code;
        // While the table is small it is kept sparse, since a second probe costs a mispredicted branch.
        if (size() > keys.length / (keys.length < SMALL_SLOTS ? 4 : 2)) {
            rehash();
        }
        return code;
    }

    private void rehash() {
        long[] oldKeys = keys;
        int[] oldCodes = codes;
        keys = new long[oldKeys.length * (oldKeys.length < SMALL_SLOTS ? 4 : 2)];
        codes = new int[keys.length];
        int mask = keys.length - 1;
        for (int old = 0; old < oldKeys.length; old++) {
            if (oldKeys[old] != EMPTY) {
                int slot = home(oldKeys[old], mask);
                while (keys[slot] != EMPTY) {
                    slot = (slot + 1) & mask;
                }
                keys[slot] = oldKeys[old];
                codes[slot] = oldCodes[old];
            }
        }
    }
}
