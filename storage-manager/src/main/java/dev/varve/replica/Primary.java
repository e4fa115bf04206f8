package dev.varve.replica;

import java.io.IOException;
import java.io.InputStream;

/** The way to a replica's primary. Thread-safe. */
public interface Primary {
    /** What its {@link Feed} answers. */
    InputStream ask(byte[] question) throws IOException;
}
