package dev.varve.ingest;

import dev.varve.schema.Table;
import dev.varve.vector.MemoryRows;

/** Valid rows of one table. */
public record TableBatch(Table table, MemoryRows rows) {}
