package dev.varve.formats.read;

/** A source of rows that knows how far it has come. */
public interface Measured {
    /** From 0 to 1. It stays at 0 where the end is not in sight, as in a pipe. */
    double fractionRead();
}
