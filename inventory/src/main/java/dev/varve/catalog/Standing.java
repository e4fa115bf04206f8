package dev.varve.catalog;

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

    public Change change() {
        return new Change.SetCounter(Counter.STANDING, number);
    }
}
