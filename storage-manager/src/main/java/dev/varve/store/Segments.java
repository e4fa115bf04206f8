package dev.varve.store;

import dev.varve.catalog.Place;
import dev.varve.segment.SegmentBody;
import dev.varve.segment.SegmentCache;
import dev.varve.segment.Summary;
import java.util.concurrent.atomic.AtomicInteger;

/** Opens a database's segments, wherever they are, through its cache. */
public record Segments(SegmentCache cache, Opener opener) {
    /** Opens a segment that is not in the cache, and counts its mappings. */
    @FunctionalInterface
    public interface Opener {
        SegmentBody open(Place place, Summary summary, AtomicInteger mappings);
    }

    public Source source(Place place, Summary summary) {
        return new Source.Stored(this, place, summary);
    }
}
