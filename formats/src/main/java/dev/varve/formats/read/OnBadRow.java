package dev.varve.formats.read;

/** What a reader does with a row that cannot be stored. */
public enum OnBadRow {
    FAIL,
    /** Reports it with its batch, and goes on. Damage that hides where rows end still fails. */
    REJECT
}
