package dev.varve.disk;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Every file operation that Varve makes. Nothing is durable until it is synced: a file's bytes by {@link
 * DiskFile#sync}, and its name, or the end of its name, by {@link #syncFolder} on its parent.
 *
 * <p>A failure is a {@link dev.varve.fault.Fault} that names the path. Interrupting a caller has no effect on any call.
 */
public interface Disk {
    /** Opens a file for writing, made or emptied. */
    DiskFile create(Path file);

    /** Opens an existing file for reading and writing. */
    DiskFile edit(Path file);

    /** Opens a file for reading; empty if there is none. */
    Optional<DiskFile> read(Path file);

    /** Maps part of a file, read-only. The mapping holds no file descriptor. */
    Mapping map(Path file, long offset, int length);

    /** Empty if there is no such file. */
    OptionalLong size(Path file);

    /** A number that changes when a file is written to. Empty if there is no such file. */
    OptionalLong fingerprint(Path file);

    /** The size of the file system that holds a folder. */
    long capacity(Path folder);

    boolean isFolder(Path path);

    /** The names in a folder; none if it does not exist. */
    List<String> list(Path folder);

    /** Makes a folder in an existing one, unless it is there. */
    void createFolder(Path folder);

    /** Makes a folder that only this user can read, in the place for temporary files. */
    Path createScratch();

    void syncFolder(Path folder);

    /** Atomically replaces {@code to}. */
    void rename(Path from, Path to);

    /** Gives a file a second name. False if the file system cannot, as when the two are on different ones. */
    boolean link(Path existing, Path name);

    /** Deletes a file or an empty folder, if it is there. False if it is a folder that is not empty. */
    boolean delete(Path path);

    /** Takes a lock that excludes this process and others, and ends with the process. Empty if it is held. */
    Optional<Held> tryLock(Path file);

    /** A lock. */
    interface Held extends AutoCloseable {
        @Override
        void close();
    }

    /** Mapped bytes, which must not be touched once it is closed. */
    interface Mapping extends AutoCloseable {
        ByteBuffer bytes();

        @Override
        void close();
    }
}
