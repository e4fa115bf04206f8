package dev.varve.memory;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the blocks that were last freed for the next allocations of their sizes. The C library returns large ones to
 * the system, and faulting their pages in again costs more than sorting what is put in them. Thread-safe.
 */
final class Recycler {
    private static final int LEAST_BYTES = 64 << 10;
    private static final int MOST_BLOCKS = 256;

    private final long mostBytes;

    /** Newest first. */
    private final Deque<ByteBuffer> kept = new ArrayDeque<>();

    private long bytes;

    Recycler(long mostBytes) {
        this.mostBytes = mostBytes;
    }

    ByteBuffer allocate(int size) {
        ByteBuffer found = size < LEAST_BYTES ? null : take(size);
        return found == null ? Native.allocate(size) : found.clear().order(ByteOrder.LITTLE_ENDIAN);
    }

    void free(ByteBuffer block) {
        if (block.capacity() < LEAST_BYTES || block.capacity() > mostBytes / 4) {
            Native.free(block);
        } else {
            keep(block);
        }
    }

    synchronized long bytes() {
        return bytes;
    }

    private synchronized @Nullable ByteBuffer take(int size) {
        for (Iterator<ByteBuffer> each = kept.iterator(); each.hasNext(); ) {
            ByteBuffer block = each.next();
            if (block.capacity() == size) {
                each.remove();
                bytes -= size;
                return block;
            }
        }
        return null;
    }

    private synchronized void keep(ByteBuffer block) {
        kept.addFirst(block);
        bytes += block.capacity();
        while (bytes > mostBytes || kept.size() > MOST_BLOCKS) {
            ByteBuffer oldest = kept.removeLast();
            bytes -= oldest.capacity();
            Native.free(oldest);
        }
    }
}
