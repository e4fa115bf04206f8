package dev.varve.catalog;

import dev.varve.segment.Summary;

/** A segment as the catalog lists it. */
public record StoredSegment(Partition partition, Place place, Span span, Summary summary) {}
