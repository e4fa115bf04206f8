package dev.varve.benchmarks.engine;

/** The steps that take a day from Arrow batches to its final form on disk, in their order. */
public enum Write {
    /** Makes every row durable and visible to queries. */
    APPEND,
    END_OF_INTERVAL,
    /** Leaves the day durable and sorted by symbol and time. */
    END_OF_DAY,
    /** Indexes the symbols of a day that stays in order of time. */
    INDEX
}
