package dev.varve.objects.remote;

import dev.varve.objects.ObjectStore.Listed;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The requests of one service. Thread-safe. Each call is one attempt, safe to repeat, and throws what its SDK does. */
public interface Bucket extends AutoCloseable {
    int PAGE_KEYS = 1000;

    void put(String key, Payload payload);

    /** Puts over {@code expectedVersion} or, for null, over nothing. Returns the new version. */
    String putIf(String key, Payload payload, @Nullable String expectedVersion);

    Parts begin(String key);

    /** Starts to read what a {@code Range} header names or, for null, the whole object. */
    Download get(String key, @Nullable String range);

    Listed head(String key);

    Page list(String prefix, @Nullable String token);

    /** Deletes an object and the parts of its unfinished uploads. */
    void delete(String key);

    /** What an exception from another call, or from reading a body, means. */
    Refusal explain(Exception failure);

    @Override
    void close();

    /** An upload in parts, which are numbered from 1 and may be sent at the same time. */
    interface Parts {
        /** Returns the name by which {@link #complete} knows the part. */
        String send(int number, Payload payload);

        void complete(List<String> names);

        void abort();
    }

    /** Part of a listing, and the token for the next page unless it is the last. */
    record Page(List<Listed> objects, @Nullable String next) {}

    /**
     * A reply whose body is still to be read.
     *
     * @param contentRange the value of that header
     * @param release frees the connection without waiting for the rest of the body
     */
    record Download(InputStream body, long length, @Nullable String contentRange, String version, Closeable release)
            implements Closeable {
        @Override
        public void close() throws IOException {
            release.close();
        }
    }
}
