package dev.varve.catalog;

import java.util.UUID;

/** One step from a version towards the next. A commit is a list of them, and so is a checkpoint. */
public sealed interface Change {
    static Change newTimeline() {
        return new SetCounter(Counter.TIMELINE, UUID.randomUUID().getLeastSignificantBits());
    }

    record PutTable(StoredTable table) implements Change {}

    record PutStore(StoredStore store) implements Change {}

    /** Its place stops being garbage. */
    record AddSegment(StoredSegment segment) implements Change {}

    /** Its place becomes garbage from this version on. */
    record RemoveSegment(Partition partition, Place place) implements Change {}

    /** Allows a place to be deleted once no reader can need it. */
    record AddGarbage(Place place, Garbage garbage) implements Change {
        /** For a place about to be written, which no version has ever shown. */
        public static AddGarbage unlessCommitted(Place place) {
            return new AddGarbage(place, Garbage.since(0));
        }
    }

    /** The place has been deleted. */
    record RemoveGarbage(Place place) implements Change {}

    /** The last position of a source that the segments hold. */
    record SetSource(String source, long position) implements Change {}

    record SetCounter(Counter counter, long value) implements Change {}

    /** A date has been due for deletion since some time, in milliseconds since 1970. */
    record SetDue(int date, long since) implements Change {}

    /** The date has been deleted, or is no longer due to be. */
    record ClearDue(int date) implements Change {}

    /** Its segments are removed in the same commit. */
    record RemoveTable(int table) implements Change {}

    /** A load that had an id, and its position. */
    record AddLoad(String id, long position) implements Change {}

    record RemoveLoad(String id) implements Change {}

    record PutBackup(StoredBackup backup) implements Change {}

    record RemoveBackup(UUID id) implements Change {}
}
