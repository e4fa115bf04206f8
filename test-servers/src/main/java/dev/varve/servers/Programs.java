package dev.varve.servers;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.stream.Stream;

/** The programs that some tests need, and that Maven cannot fetch. */
public final class Programs {
    private Programs() {}

    /** Where one is on the {@code PATH}. If it is missing, the calling test is skipped, or fails if {@code CI=true}. */
    public static Path require(String name) {
        Optional<Path> found = Stream.of(
                        System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .map(entry -> Path.of(entry, name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent() || "true".equals(System.getenv("CI")), name + " is missing");
        return found.orElseThrow(() -> new IllegalStateException(name + " is missing"));
    }

    /** Keeps the other test processes from installing into a folder, until the result is closed. */
    public static Closeable lock(Path folder) throws IOException {
        FileChannel file = FileChannel.open(
                Files.createDirectories(folder).resolve("install.lock"),
                StandardOpenOption.CREATE,
                StandardOpenOption.WRITE);
        try {
            FileLock unused = file.lock();
            return file;
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }
}
