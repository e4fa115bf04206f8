package dev.varve.formats.output;

import java.io.IOException;
import org.apache.arrow.vector.VectorSchemaRoot;

/** One output format's work on one stream. It keeps no reference to a batch. */
interface BatchWriter extends AutoCloseable {
    /** How much text a writer gathers before it goes to the stream. */
    int BLOCK_BYTES = 64 << 10;

    void write(VectorSchemaRoot batch) throws IOException;

    /** Writes whatever is held back, and whatever ends the format. */
    void finish() throws IOException;

    /** Leaves the stream open. */
    @Override
    default void close() {}
}
