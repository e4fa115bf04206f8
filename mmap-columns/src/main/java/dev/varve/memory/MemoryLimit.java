package dev.varve.memory;

/**
 * What one sort, merge or lookup may hold. Hash tables and dictionary ranks live on the heap, so they are also held to
 * a share of that, whatever the limit.
 */
public record MemoryLimit(long bytes, long heapBytes) {
    private static final int HEAP_SHARE = 6;

    public MemoryLimit(long bytes) {
        this(bytes, Math.min(bytes, Runtime.getRuntime().maxMemory() / HEAP_SHARE));
    }

    /** The limit for each of several that run side by side. */
    public MemoryLimit dividedAmong(int threads) {
        return new MemoryLimit(Math.max(1, bytes / threads), Math.max(1, heapBytes / threads));
    }

    public boolean fits(long offHeap, long heap) {
        return heap <= heapBytes() && offHeap + heap <= bytes;
    }
}
