package dev.varve.catalog;

import dev.varve.fault.Fault;
import java.util.stream.Stream;

/** What a database is, as {@link Counter#STANDING} has it. Only a primary takes writes. */
public enum Standing {
    PRIMARY(0),
    REPLICA(1),
    /** It has its snapshot, and not yet all the changes that are to be replayed. */
    RESTORING(2);

    private final long number;

    Standing(long number) {
        this.number = number;
    }

    public static Standing of(Version version) {
        return Stream.of(values())
                .filter(standing -> standing.number == version.counter(Counter.STANDING))
                .findFirst()
                .orElseThrow();
    }

    /** Fails for a database that is still being made, whose answers would be wrong. */
    public static void requireReadable(Version version) {
        if (of(version) == RESTORING) {
            throw new Fault(Fault.Kind.STATE, "the restore of this database did not finish; run it again");
        }
        if (of(version) == REPLICA && version.counter(Counter.FOLLOWED_VERSION) == 0) {
            throw new Fault(Fault.Kind.STATE, "this replica has not finished its first copy");
        }
    }

    public Change change() {
        return new Change.SetCounter(Counter.STANDING, number);
    }
}
