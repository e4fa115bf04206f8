package dev.varve.journal;

/** Where a batch came from, and how far that source had got. A batch delivered again is known by this alone. */
public record Origin(String source, long position) {}
