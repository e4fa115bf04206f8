package dev.varve.cli.files;

import dev.varve.cli.terminal.Terminal;
import dev.varve.fault.Fault;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/** A file, a named pipe or standard input, which is there to be read but is not yet open. */
public final class InputFile {
    private static final Path STANDARD_INPUT = Path.of("-");

    private final Path path;
    private final Terminal terminal;

    InputFile(Path path, Terminal terminal) {
        this.path = path;
        this.terminal = terminal;
        if (!path.equals(STANDARD_INPUT)) {
            requireReadable(path);
        }
    }

    /** Checks them all, so that a slip in the last name does not show only after an hour of reading. */
    public static List<InputFile> allOf(List<Path> paths, Terminal terminal) {
        if (Collections.frequency(paths, STANDARD_INPUT) > 1) {
            throw Fault.request("standard input (-) can be read only once");
        }
        return paths.stream().map(path -> new InputFile(path, terminal)).toList();
    }

    /** What messages call it. */
    String name() {
        return path.equals(STANDARD_INPUT) ? "standard input" : path.toString();
    }

    InputStream open() {
        try {
            return path.equals(STANDARD_INPUT) ? terminal.in() : Files.newInputStream(path);
        } catch (IOException e) {
            throw Fault.io("read", path, e);
        }
    }

    private static void requireReadable(Path path) {
        try {
            path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
        } catch (IOException e) {
            throw Fault.io("read", path, e);
        }
        if (Files.isDirectory(path)) {
            throw new Fault(Fault.Kind.IO, "cannot read " + path + ": it is a folder; name the files in it");
        }
    }
}
