package dev.varve.segment;

/** Whether a segment must outlive a loss of power. */
public enum Durability {
    SYNCED,
    /** For a sort's spill, which is of no use after a crash. */
    SCRATCH
}
