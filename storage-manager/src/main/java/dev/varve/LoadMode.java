package dev.varve;

/** What a {@linkplain Database#load load} does with the rows that are there already. */
public enum LoadMode {
    /** Keeps them, but for those whose primary key the load also has. */
    MERGE,
    /** Replaces those of each date that the load has rows for, or all of a table that is not partitioned. */
    OVERWRITE
}
