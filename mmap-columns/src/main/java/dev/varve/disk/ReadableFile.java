package dev.varve.disk;

import java.nio.ByteBuffer;

/** Bytes that can be read at any offset. Thread-safe. */
public interface ReadableFile extends AutoCloseable {
    /** Fills the buffer, unless the file ends first. */
    void read(long offset, ByteBuffer into);

    long size();

    @Override
    void close();
}
