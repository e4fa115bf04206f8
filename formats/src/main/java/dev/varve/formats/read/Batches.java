package dev.varve.formats.read;

import java.io.IOException;
import java.util.Optional;

/** One file's rows, in order. What is wrong in the file is a {@link dev.varve.fault.Fault} of kind {@code INPUT}. */
public interface Batches extends AutoCloseable {
    /** The next batch, for the caller to close. It may have no rows. */
    Optional<Batch> next() throws IOException;

    /** Leaves the file open. */
    @Override
    void close();
}
