package dev.varve.servers;

/** What a {@link FaultyProxy} can do to a request. */
public enum Mishap {
    NONE,
    /** Answers 503. The server never sees the request. */
    UNAVAILABLE,
    /** Closes the connection. The server never sees the request. */
    DROP_REQUEST,
    /** Says nothing until the client gives up. The server never sees the request. */
    STALL,
    /** Flips a bit in the request's body, if it has one, and forwards it. */
    CORRUPT_REQUEST,
    /** Forwards the request, and closes the connection instead of passing on the reply. */
    LOSE_REPLY,
    /** Passes on half of the reply's body, and closes the connection. */
    CUT_BODY,
    /** Passes on half of the reply's body, and says no more until the client gives up. */
    STALL_BODY
}
