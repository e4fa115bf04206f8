package dev.varve.writedown;

import dev.varve.memory.Arena;
import dev.varve.schema.Table;
import dev.varve.segment.SegmentSink;
import dev.varve.segment.Summary;
import dev.varve.work.Workers;

/** One segment to write. */
record Job(Table table, Destination destination, long rows, long first, long last, Content content) {
    /** Opens the inputs, and hands their rows in order to the sink. */
    @FunctionalInterface
    interface Content {
        Summary writeWith(SegmentSink sink, Arena arena, Workers workers);
    }
}
