package dev.varve.formats.parquet;

import dev.varve.segment.FileMap.Extent;
import java.util.List;

/** The extents of one stored object. Thread-safe. */
public interface ObjectBytes {
    /** For messages. */
    String name();

    /**
     * An extent that has passed its checksum, which the caller must not change.
     *
     * @param nearby extents to get with it, if it is not at hand; they ascend, and include this one
     */
    byte[] read(Extent extent, List<Extent> nearby);

    /** Starts to get some ascending extents, unless they are at hand. */
    void readAhead(List<Extent> extents);
}
