package dev.varve.keys;

import dev.varve.memory.Arena;
import dev.varve.memory.Native;
import java.nio.ByteBuffer;

/** An off-heap set of 64-bit hashes that may wrongly claim to hold one, but never wrongly denies it. */
public final class HashSet64 implements AutoCloseable {
    private static final int MOST_SLOTS = 1 << 27;

    private Arena arena = new Arena();
    private ByteBuffer slots = emptySlots(64);
    private int size;

    /** False if the hash may have been added before. */
    public boolean add(long hash) {
        int capacity = slots.capacity() / Long.BYTES;
        if (size >= capacity / 2) {
            if (capacity == MOST_SLOTS) {
                return false;
            }
            grow(capacity);
        }
        boolean added = insert(hash == 0 ? 1 : hash);
        size += added ? 1 : 0;
        return added;
    }

    @Override
    public void close() {
        arena.close();
    }

    private boolean insert(long hash) {
        int mask = slots.capacity() / Long.BYTES - 1;
        for (int slot = (int) hash & mask; slots.getLong(slot << 3) != hash; slot = (slot + 1) & mask) {
            if (slots.getLong(slot << 3) == 0) {
                slots.putLong(slot << 3, hash);
                return true;
            }
        }
        return false;
    }

    private void grow(int capacity) {
        ByteBuffer old = slots;
        try (Arena outgrown = arena) {
            arena = new Arena();
            slots = emptySlots(2 * capacity);
            for (int slot = 0; slot < capacity; slot++) {
                if (old.getLong(slot << 3) != 0) {
                    insert(old.getLong(slot << 3));
                }
            }
        }
    }

    private ByteBuffer emptySlots(int capacity) {
        ByteBuffer empty = arena.allocate((long) capacity * Long.BYTES);
        Native.fill(empty, 0, empty.capacity(), (byte) 0);
        return empty;
    }
}
