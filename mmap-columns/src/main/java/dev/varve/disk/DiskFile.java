package dev.varve.disk;

import java.nio.ByteBuffer;

/** An open file. Thread-safe, since every call says where it applies. */
public interface DiskFile extends ReadableFile {
    /** Writes all the remaining bytes. */
    void write(long offset, ByteBuffer bytes);

    void truncate(long size);

    /** After a failure, what was written since the last success may be lost even if a later call succeeds. */
    void sync();
}
