package dev.varve.segment;

import dev.varve.disk.Disk;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Keeps recently used segments open, with their checked blocks, up to a number of mappings. Thread-safe. */
public final class SegmentCache implements AutoCloseable {
    /** A quarter of Linux's default {@code vm.max_map_count}. */
    public static final int MOST_MAPPINGS = 16_384;

    private final Disk disk;
    private final int mostMappings;
    private final AtomicInteger mappings = new AtomicInteger();
    private final LinkedHashMap<Path, Segment> open = new LinkedHashMap<>(16, 0.75f, true);
    private boolean closed;

    public SegmentCache(Disk disk, int mostMappings) {
        this.disk = disk;
        this.mostMappings = mostMappings;
    }

    /** The caller closes the segment when it has done with it. */
    public Segment acquire(Path folder, Summary summary) {
        synchronized (this) {
            Segment cached = open.get(folder);
            if (cached != null) {
                cached.retain();
                trim();
                return cached;
            }
        }
        Segment fresh = new Segment(disk, folder, summary.checksum(), Segment.WINDOW_BYTES, mappings);
        synchronized (this) {
            if (!closed && open.putIfAbsent(folder, fresh) == null) {
                fresh.retain();
                trim();
            }
        }
        return fresh;
    }

    /** Lets go of a segment that has left the catalog, so that its disk space can be freed. */
    public synchronized void forget(Path folder) {
        Segment segment = open.remove(folder);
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

    /** A segment counts as a mapping itself, which also bounds the metadata held for those that map nothing. */
    private void trim() {
        Iterator<Segment> eldest = open.values().iterator();
        while (eldest.hasNext() && mappings.get() + open.size() > mostMappings) {
            eldest.next().close();
            eldest.remove();
        }
    }
}
