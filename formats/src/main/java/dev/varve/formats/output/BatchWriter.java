package dev.varve.formats.output;

import java.io.IOException;
import org.apache.arrow.vector.VectorSchemaRoot;

/** One output format's work on one stream. It keeps no reference to a batch, and holds nothing to release. */
interface BatchWriter {
    /** How much text a writer gathers before it goes to the stream. */
    int BLOCK_BYTES = 64 << 10;

    void write(VectorSchemaRoot batch) throws IOException;

    /** Writes whatever is held back, and whatever ends the format. */
    void finish() throws IOException;
}
