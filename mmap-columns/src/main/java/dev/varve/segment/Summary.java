package dev.varve.segment;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;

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

    public void encode(Encoder out) {
        out.int32(rows)
                .int64(bytes)
                .int64(minTime)
                .int64(maxTime)
                .int32(checksum)
                .text(format);
        meta.encode(out);
        out.int32(objectChecksum);
    }

    public static Summary decode(Decoder in) {
        return new Summary(
                in.int32(),
                in.int64(),
                in.int64(),
                in.int64(),
                in.int32(),
                in.text(),
                FileMap.Extent.decode(in),
                in.int32());
    }
}
