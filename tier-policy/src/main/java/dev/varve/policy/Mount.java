package dev.varve.policy;

/**
 * A named group of tiers that are partitioned alike and are read as one.
 *
 * @param base the mount's {@code baseURI}
 */
public record Mount(String name, Type type, Partition partition, Store base) {
    /** What a mount's tiers are kept on. */
    public enum Type {
        STREAM,
        LOCAL,
        OBJECT
    }

    /** How a mount's rows are divided, in the order that rows pass through. */
    public enum Partition {
        NONE,
        ORDINAL,
        DATE
    }
}
