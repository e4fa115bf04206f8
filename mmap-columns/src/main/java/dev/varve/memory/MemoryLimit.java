package dev.varve.memory;

/**
 * What one sort, merge or lookup may hold. Hash tables and dictionary ranks live on the heap, so they are also held to
 * a share of that, whatever the limit.
 */
public record MemoryLimit(long bytes) {
    private static final int HEAP_SHARE = 6;

    public long heapBytes() {
        return Math.min(bytes, Runtime.getRuntime().maxMemory() / HEAP_SHARE);
    }

    public boolean fits(long offHeap, long heap) {
        return heap <= heapBytes() && offHeap + heap <= bytes;
    }
}
