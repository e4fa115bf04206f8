package dev.varve.vector;

import dev.varve.type.ColumnType;

/** A column of a table. Stored data knows it by its id, which never changes and is never used again. */
public record Column(int id, String name, ColumnType type) {}
