package dev.varve.formats.read;

import java.io.IOException;

/** Cuts a stream of text into chunks of whole rows. This is the one serial step of reading it. */
public interface Splitter {
    /** Small enough to be still in the cache when it is searched. */
    int READ_BYTES = 64 << 10;

    int CHUNK_BYTES = 4 << 20;

    /** Replaces the chunk's rows with the next ones. It is left empty only at the end of the stream. */
    void fill(Chunk chunk, int mostRows) throws IOException;

    boolean hasEnded();
}
