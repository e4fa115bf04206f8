package dev.varve.segment;

/**
 * What the catalog keeps of a written segment.
 *
 * @param minTime the least word of the partition column; above {@code maxTime} if there is none
 * @param checksum of the segment's metadata, which holds the checksums of all the rest
 * @param format {@link #ARROW}, {@link #PARQUET}, or a {@link dev.varve.packing.Packing} as text
 * @param meta for an object, where in it the metadata lies
 * @param objectChecksum for an object, the CRC32C of all its bytes
 */
public record Summary(
        int rows,
        long bytes,
        long minTime,
        long maxTime,
        int checksum,
        String format,
        FileMap.Extent meta,
        int objectChecksum) {
    public static final String ARROW = "arrow";
    public static final String PARQUET = "parquet";
}
