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

    private final VariableBuilder entries;
    private long[] keys = new long[16];
    private int[] codes = new int[16];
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
        if (size() > keys.length / (keys.length < 1 << 15 ? 4 : 2)) {
            rehash();
        }
        return code;
    }

    private void rehash() {
        long[] oldKeys = keys;
        int[] oldCodes = codes;
        keys = new long[oldKeys.length * 2];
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
