package dev.varve.formats.input;

import dev.varve.formats.read.Reject;

/** Takes the rows that cannot be stored, in the order of their files. */
public interface Rejects {
    void add(Reject reject);

    /** Called when all rows have been read, and so before any is committed. */
    void finish();
}
