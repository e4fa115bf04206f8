package dev.varve.assembly;

/**
 * Where something was written.
 *
 * @param file as the user named it; empty for the environment and for an assembly made in code
 * @param line from 1, or 0 when there is none to name
 */
record Place(String file, int line) {
    static final Place NOWHERE = new Place("", 0);

    /** The message, after {@code file:line:} as compilers write it. */
    String tell(String message) {
        return file.isEmpty() ? message : file + (line == 0 ? "" : ":" + line) + ": " + message;
    }
}
