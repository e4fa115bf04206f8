package dev.varve.segment;

import dev.varve.vector.BlockStream;
import dev.varve.work.Workers;

/** Writes one segment, in some format and place. */
@FunctionalInterface
public interface SegmentSink {
    /** Writes at least one row, which must come in the order that the sink was told of. */
    Summary write(BlockStream content, Workers workers);
}
