package dev.varve.segment;

/**
 * What the catalog keeps of a written segment.
 *
 * @param minTime the least word of the partition column; above {@code maxTime} if there is none
 * @param checksum of the segment's metadata file, which holds the checksums of all the rest
 */
public record Summary(int rows, long bytes, long minTime, long maxTime, int checksum) {}
