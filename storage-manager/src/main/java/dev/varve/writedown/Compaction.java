package dev.varve.writedown;

import dev.varve.catalog.StoredSegment;
import java.util.List;

/**
 * Says which of a partition's segments to merge. New rows become a side segment, so that a late row costs only itself.
 * Side segments are merged with each other when they are many, and with the main one when they are large.
 */
final class Compaction {
    static final int MOST_SIDE_SEGMENTS = 4;

    /** The main segment is rewritten when the rest reach this fraction of it, which bounds how often a row is. */
    static final int LARGE_SIDE_DIVISOR = 4;

    private Compaction() {}

    /**
     * The newest of some segments, to be merged into one.
     *
     * @param segments oldest first
     * @param mustFrom those from this index on are merged in any case
     */
    static List<StoredSegment> choose(List<StoredSegment> segments, int mustFrom) {
        long sideRows =
                segments.stream().skip(1).mapToLong(s -> s.summary().rows()).sum();
        int sidesAfter = Math.min(mustFrom, segments.size() - 1);
        int from = mustFrom;
        if (sideRows * LARGE_SIDE_DIVISOR >= segments.get(0).summary().rows()) {
            from = 0;
        } else if (sidesAfter > MOST_SIDE_SEGMENTS) {
            from = 1;
        }
        // Parts of one change are numbered together, and so are replaced together.
        while (from > 0 && from < segments.size() && first(segments, from - 1) == first(segments, from)) {
            from--;
        }
        return segments.subList(from, segments.size());
    }

    private static long first(List<StoredSegment> segments, int index) {
        return segments.get(index).span().first();
    }
}
