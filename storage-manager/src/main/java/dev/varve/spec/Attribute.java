package dev.varve.spec;

/** What a column promises about its values, under q's names. */
public enum Attribute {
    SORTED,
    PARTED,
    GROUPED,
    UNIQUE
}
