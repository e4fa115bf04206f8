package dev.varve.fault;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A failure whose message is fit to show to a user: it names the place and the cause. */
public class Fault extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What went wrong, as far as a caller can act on it. */
    public enum Kind {
        /** The assembly is wrong, or does not suit the stored database. */
        ASSEMBLY,
        /** A batch or an input file does not fit its table. */
        INPUT,
        /** A query or another call is wrong. */
        REQUEST,
        /** Stored bytes are not the ones that were written. */
        CORRUPT,
        FORMAT_TOO_OLD,
        FORMAT_TOO_NEW,
        /** Another writer has the database. */
        LOCKED,
        /** The operating system refused, or a store is not where it should be. */
        IO,
        /** The database is closed or read-only, the JVM is not set up, or the caller was interrupted. */
        STATE
    }

    private final Kind kind;

    public Fault(Kind kind, String message) {
        this(kind, message, null);
    }

    public Fault(Kind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }

    public static Fault request(String message) {
        return new Fault(Kind.REQUEST, message);
    }

    public static Fault input(String message) {
        return new Fault(Kind.INPUT, message);
    }

    public static Fault closed() {
        return new Fault(Kind.STATE, "the database is closed");
    }

    public static Fault readOnly() {
        return new Fault(Kind.STATE, "the database is open read-only");
    }

    /** {@code file} is a path, or the name of an object. */
    public static Fault corrupt(Object file, String what) {
        return new Fault(Kind.CORRUPT, file + " is damaged: " + what);
    }

    /** Reads as "cannot {@code verb} {@code path}: cause". */
    public static Fault io(String verb, Path path, IOException cause) {
        return new Fault(Kind.IO, "cannot " + verb + " " + path + ": " + reason(cause), cause);
    }

    private static String reason(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (e instanceof NotDirectoryException) {
            return "it is not a folder";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (e instanceof FileAlreadyExistsException exists) {
            return exists.getFile() + " is in the way";
        }
        String reason = e instanceof FileSystemException named ? named.getReason() : e.getMessage();
        return reason == null ? e.getClass().getSimpleName() : reason;
    }
}
