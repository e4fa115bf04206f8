package dev.varve.spec;

/** When a batch is acknowledged. */
public enum JournalSync {
    /** Once it is on the disk: it survives a power loss. */
    FSYNC,
    /** Once the operating system has it: it survives a crash of the process. */
    OS,
    /** At once. There is no journal, and rows are safe only after the end of their interval. */
    NONE
}
