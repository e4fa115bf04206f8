package dev.varve.archive;

import java.time.Instant;

/** A place in the order of changes, named by its position or by the time at which changes were made. */
public sealed interface Moment {
    Moment START = new Time(Instant.MIN);
    Moment END = new Time(Instant.MAX);

    /** Negative if a change is before this, and positive if it is after. */
    int sideOf(long position, Instant time);

    record Position(long position) implements Moment {
        @Override
        public int sideOf(long other, Instant time) {
            return Long.compare(other, position);
        }
    }

    record Time(Instant time) implements Moment {
        @Override
        public int sideOf(long position, Instant other) {
            return other.compareTo(time);
        }
    }
}
