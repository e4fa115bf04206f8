package dev.varve.objects;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One bucket, with keys counted from its root. Thread-safe.
 *
 * <p>A failure is a {@link dev.varve.fault.Fault} that names the object and the cause, of kind {@code IO} unless a
 * method says otherwise. A missing bucket is a failure, never a missing object or an empty listing. An interrupt may
 * end the interrupted thread's call, with kind {@code STATE}, and has no effect on other calls.
 */
public interface ObjectStore extends AutoCloseable {
    /** The size of the largest object that {@link #get} returns. */
    int MOST_WHOLE_BYTES = 1 << 30;

    /** Starts an object of any size, which replaces any other of that key when it is committed. */
    Upload upload(String key);

    /**
     * Stores a small object if the stored one has the expected version or, for null, if there is none. Finding these
     * very bytes there is also success, since that is what a lost reply leaves.
     *
     * @return the new version; empty if the condition failed
     */
    Optional<String> replace(String key, byte[] bytes, @Nullable String expectedVersion);

    /** A whole object of at most {@link #MOST_WHOLE_BYTES}, in one request. */
    Optional<Content> get(String key);

    /** Fills the buffer with one request. An object that is missing or ends too soon is {@code CORRUPT}. */
    void read(String key, long offset, ByteBuffer into);

    Optional<Listed> head(String key);

    /** Gives every object whose key starts with {@code prefix}, in no promised order. */
    void list(String prefix, Consumer<Listed> each);

    /** Deletes an object, if it is there, and what unfinished uploads of exactly that key have left. */
    void delete(String key);

    /** The object's address, for messages. */
    String describe(String key);

    @Override
    void close();

    /**
     * An object being written, by one thread at a time and in bounded memory. After a failure it can only be closed.
     */
    interface Upload extends AutoCloseable {
        /** Consumes the remaining bytes. The buffer is the caller's again on return. */
        void write(ByteBuffer bytes);

        /** Returns once the store has checked all the bytes and holds them durably. */
        void commit();

        /** Aborts, unless committed. Never fails: what it cannot remove is left for {@link ObjectStore#delete}. */
        @Override
        void close();
    }

    /** A whole object. */
    record Content(byte[] bytes, String version) {}

    /**
     * What is known of an object without reading it.
     *
     * @param version opaque, and different for different bytes. Empty in the listing of a folder, which would have to
     *     read every file to know it.
     */
    record Listed(String key, long size, String version) {}
}
