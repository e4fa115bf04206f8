package dev.varve.pipeline;

import dev.varve.store.Source;
import dev.varve.vector.RowMask;

/** A source that a query reads, with the rows hidden that newer ones have replaced. */
public record Input(Source source, RowMask mask) {}
