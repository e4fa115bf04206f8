package dev.varve.jmh;

import dev.varve.disk.Folders;
import dev.varve.disk.LocalDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder that goes when it is closed. It is under {@code target}, since a sync in a tmpfs would cost nothing. */
record Scratch(Path folder) implements AutoCloseable {
    /** Enough for a benchmark that only ever adds files to start again rarely. */
    static final long MOST_BYTES = 256L << 20;

    static Scratch create() throws IOException {
        Path parent = Path.of(System.getenv().getOrDefault("VARVE_JMH_SCRATCH", "target"));
        return new Scratch(Files.createTempDirectory(Files.createDirectories(parent.toAbsolutePath()), "scratch."));
    }

    @Override
    public void close() {
        Folders.deleteTree(new LocalDisk(), folder);
    }
}
