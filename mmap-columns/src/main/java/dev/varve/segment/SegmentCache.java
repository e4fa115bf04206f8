package dev.varve.segment;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps recently used segments open, with their checked blocks, up to a number of mappings. Thread-safe. */
public final class SegmentCache implements AutoCloseable {
    /** A quarter of Linux's default {@code vm.max_map_count}. */
    public static final int MOST_MAPPINGS = 16_384;

    private final int mostMappings;
    private final AtomicInteger mappings = new AtomicInteger();
    private final LinkedHashMap<Object, Segment> open = new LinkedHashMap<>(16, 0.75f, true);
    private boolean closed;

    public SegmentCache(int mostMappings) {
        this.mostMappings = mostMappings;
    }

    /** The caller closes the rows. If the segment is not open, {@code opener} is given the count of mappings. */
    public SegmentRows acquire(Object key, Function<AtomicInteger, SegmentBody> opener) {
        try (Segment cached = held(key)) {
            if (cached != null && !cached.body().hasChanged()) {
                cached.retain();
                return new SegmentRows(cached);
            }
            if (cached != null) {
                forget(key);
            }
        }
        Segment fresh = new Segment(opener.apply(mappings), mappings);
        synchronized (this) {
            if (!closed && open.putIfAbsent(key, fresh) == null) {
                fresh.retain();
                trim();
            }
        }
        return new SegmentRows(fresh);
    }

    /** Lets go of a segment that has left the catalog, so that its disk space can be freed. */
    public synchronized void forget(Object key) {
        Segment segment = open.remove(key);
        if (segment != null) {
            segment.close();
        }
    }

    /** Those of evicted segments that are still in use count too. */
    public int mappings() {
        return mappings.get();
    }

    @Override
    public synchronized void close() {
        closed = true;
        open.values().forEach(Segment::close);
        open.clear();
    }

    private synchronized @Nullable Segment held(Object key) {
        Segment cached = open.get(key);
        if (cached != null) {
            cached.retain();
            trim();
        }
        return cached;
    }

    /** A segment counts as a mapping itself, which also bounds the metadata held for those that map nothing. */
    private void trim() {
        Iterator<Segment> eldest = open.values().iterator();
        while (eldest.hasNext() && mappings.get() + open.size() > mostMappings) {
            eldest.next().close();
            eldest.remove();
        }
    }
}
