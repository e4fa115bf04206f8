package dev.varve;

import org.jspecify.annotations.Nullable;

/** A failure of Varve. The message names the place and the cause, and is fit to show to a user. */
public class VarveException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What went wrong, as far as a caller can act on it. Later releases may add reasons. */
    public enum Reason {
        /** The assembly is wrong, or does not suit the stored database. */
        ASSEMBLY,
        /** A batch or an input file does not fit its table. */
        INPUT,
        /** A query or another call is wrong. */
        REQUEST,
        /** Stored bytes are not the ones that were written. */
        CORRUPT,
        /** A stored file is in a format that this release no longer reads. */
        FORMAT_TOO_OLD,
        /** A stored file was written by a later release. */
        FORMAT_TOO_NEW,
        /** Another writer has the database. */
        LOCKED,
        /** The operating system refused, or a store is not where it should be. */
        IO,
        /** The database is closed or read-only, the JVM is not set up, or the caller was interrupted. */
        STATE
    }

    private final Reason reason;

    VarveException(Reason reason, String message) {
        this(reason, message, null);
    }

    VarveException(Reason reason, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
